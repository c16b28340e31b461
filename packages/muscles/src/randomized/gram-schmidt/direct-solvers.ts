import {
  type Block,
  eliminateColumn,
  givens,
  inner,
  loadBlock,
  readBlock,
  rotateRows,
  Small,
  type Space,
  solveUpper,
} from "@orthoblock/core";
import { columnsOf } from "../sketcher.js";
import type { SmallSolver } from "./small-solver.js";

/** S = (I − VTVᴴ)·[R; 0] for an S that grows. Products with V run on a space's kernels. */
class GrowingQr {
  /** With spare columns, so that it is seldom copied. */
  private V: Small;
  private T: Small;
  private R: Small;

  constructor({ arithmetic, rows }: Small) {
    this.V = new Small(arithmetic, rows, 0);
    this.T = this.R = new Small(arithmetic, 0, 0);
  }

  solve(local: Space, S: Small, P: Small): Small {
    const [known, k] = [this.R.cols, S.cols];
    const V = local.allocate(k);
    local.setRows(V.slice(0, known), 0, columnsOf(this.V, 0, known));
    this.eliminate(this.reflected(local, V.slice(0, known), columnsOf(S, known)));
    local.setRows(V.slice(known), 0, columnsOf(this.V, known, k));
    const [overlaps, W] = local.reduce(inner(V, V.slice(known)), inner(V, loadBlock(local, P)));
    const { T, R } = this;
    for (let j = known; j < k; j++) {
      const weights = overlaps.part(0, j - known, j, 1).scaled(T.arithmetic.negate(T.get(j, j)));
      T.place(0, j, columnsOf(T, 0, j).times(weights).resized(j, 1));
    }
    // Only the leading rows of the reflected P matter.
    return solveUpper(R, P.resized(k, P.cols).minus(this.V.resized(k, k).times(T.adjointTimes(W))));
  }

  /** (I − VTᴴVᴴ)·A */
  private reflected(local: Space, V: Block, A: Small): Small {
    if (V.cols === 0) return A.copy();
    const B = loadBlock(local, A);
    local.subtractProduct(B, V, this.T.adjointTimes(...local.reduce(inner(V, B))));
    return readBlock(local, B);
  }

  /** Adds the reflectors of new columns, to which the earlier ones were applied. */
  private eliminate(A: Small): void {
    const known = this.R.cols;
    const k = known + A.cols;
    if (this.V.cols < k) this.V = this.V.resized(A.rows, 2 * k);
    this.T = this.T.resized(k, k);
    const below = A.part(known, 0, A.rows - known, A.cols);
    for (let j = known; j < k; j++) {
      const { v, tau } = eliminateColumn(below, j - known);
      this.V.place(j, j, v);
      this.T.set(j, j, tau);
    }
    const columns = A.resized(known, A.cols).above(below.resized(A.cols, A.cols));
    this.R = this.R.resized(k, k).place(0, known, columns);
  }
}

/** Backward stable, as the papers' proofs assume. The default. */
export const householderSolver: SmallSolver = (space) => {
  let growing: GrowingQr | undefined;
  return (S, P) =>
    space.withArithmetic(S.arithmetic).withLocal(S.rows, (local) => {
      growing ??= new GrowingQr(S);
      return growing.solve(local, S, P);
    });
};

/** Zeroes the column `a` below row `j`, in place, and returns the unitary map that did it. */
function rotateAway(a: Small, j: number): (B: Small) => void {
  const steps = Array.from({ length: a.rows - 1 - j }, (_, k) => {
    const i = a.rows - 2 - k;
    const rotation = givens(a.arithmetic, a.get(i, 0), a.get(i + 1, 0));
    rotateRows(a, i, rotation);
    return { i, rotation };
  });
  return (B) => {
    for (const { i, rotation } of steps) rotateRows(B, i, rotation);
  };
}

/** As stable as `householderSolver`, and slower. */
export const givensSolver: SmallSolver = () => {
  const sweeps: ((B: Small) => void)[] = [];
  const rotated = (B: Small): Small => {
    for (const sweep of sweeps) sweep(B);
    return B;
  };
  let R: Small | undefined;
  return (S, P) => {
    R = (R ?? S.resized(0, 0)).resized(S.cols, S.cols);
    for (let j = sweeps.length; j < S.cols; j++) {
      const a = rotated(S.part(0, j, S.rows, 1));
      sweeps.push(rotateAway(a, j));
      R.place(0, j, a.resized(j + 1, 1));
    }
    return solveUpper(R, rotated(P.copy()).resized(S.cols, P.cols));
  };
};
