import {
  type Block,
  type Muscle,
  type Operator,
  Random,
  type Skeleton,
  Small,
  type Space,
  scaleBy,
  unitScale,
} from "@orthoblock/core";
import { fillRandomly, largest, normsOf, scaleColumns, setProduct } from "../driver/columns.js";
import { Workspace } from "../driver/workspace.js";
import { schurEigenvectors } from "./eigen.js";
import { sortSchur } from "./reorder.js";
import { blockOrder, diagonalValues, type Eigenvalue, schur } from "./schur.js";
import type { Similarity } from "./similarity.js";
import { modulus, type Target } from "./targets.js";

export interface EigenSettings {
  /** At most the order of A. */
  readonly count: number;
  readonly which: Target;
  /** The residual that counts as converged; 100·u^¾ by default, which is 1e-10 in float64. */
  readonly rtol?: number;
  /** The most products with A, besides those for true residuals. */
  readonly maxIterations: number;
  /** Columns of H in a cycle. */
  readonly restart?: number;
  /** Vectors that a block method restarts from. */
  readonly blockSize?: number;
  readonly skeleton?: Skeleton;
  readonly muscle?: Muscle;
  /** Of the start vectors. */
  readonly seed: number;
}

/** Approximate eigenpairs, best first. A real matrix's conjugate pair is never split. */
export interface RitzPairs {
  readonly values: Eigenvalue[];
  /** Of norm 1, stored as `Eigensystem` stores them. */
  readonly vectors: Block;
  /** ‖Ax − λx‖/|λ| from a product with A, where |λ| counts as at least u^⅕·‖A‖. */
  readonly residuals: number[];
  /** The same, as the projected problem predicts it. */
  readonly estimates: number[];
}

/** A·V = V·T + (a remainder whose coordinates are `coupling`), for V = basis·Z. */
export interface Projection extends Similarity {
  readonly coupling: Small;
  readonly values: Eigenvalue[];
}

/** Apart from the streams of test matrices and sketches, which may have the same seed. */
const STREAM: number = 0xe1600000;

/** `count`, or one more where it would split a conjugate pair of the Schur form `T`. */
export function wholePairs(T: Small, count: number): number {
  return count >= T.rows ? T.rows : count + blockOrder(T, count - 1) - 1;
}

/** The real or complex matrix Λ with AX = XΛ, for eigenvectors as `Eigensystem` stores them. */
function valueMatrix({ arithmetic }: Small, values: readonly Eigenvalue[]): Small {
  const L = new Small(arithmetic, values.length, values.length);
  for (const [j, { re, im }] of values.entries()) {
    L.set(j, j, arithmetic.from(re, im));
    if (arithmetic.field === "real" && im !== 0) L.set(j + Math.sign(im), j, arithmetic.from(-im));
  }
  return L;
}

/** What all eigensolvers share: the scaled operator, start vectors, and the judge of Ritz pairs. */
export class Search {
  readonly rtol: number;
  /** u, but no finer than the plain numbers that hold the values. */
  private readonly roundoff: number;
  readonly workspace: Workspace = new Workspace();
  iterations: number = 0;
  cycles: number = 0;
  /** The largest norm of a column of H so far, which stands for ‖A‖. */
  norm: number = 0;
  /** The power of two that brings the first product near 1. All values here are multiplied by it. */
  private scale: number | undefined;
  private draws: number = 0;

  constructor(
    readonly space: Space,
    private readonly unscaled: Operator,
    readonly settings: EigenSettings,
  ) {
    this.roundoff = Math.max(space.arithmetic.unitRoundoff, Number.EPSILON / 2);
    this.rtol = settings.rtol ?? 100 * this.roundoff ** 0.75;
  }

  /** The scaled operator. It counts its products as iterations. */
  readonly A: Operator = {
    apply: (X, Y): void => {
      this.iterations += X.cols;
      this.multiply(X, Y);
    },
  };

  get iterationsLeft(): number {
    return this.settings.maxIterations - this.iterations;
  }

  readonly priority = (value: Eigenvalue): number =>
    this.settings.which.priority(value, this.space.arithmetic.field);

  /** What the residual of this value is measured against. Rounding leaves at least u·‖A‖. */
  sizeOf(value: Eigenvalue): number {
    return Math.max(modulus(value), this.roundoff ** 0.2 * this.norm) || 1;
  }

  /** Fills `X` with new random vectors of norm near 1. */
  randomize(X: Block): void {
    for (let j = 0; j < X.cols; j++) {
      fillRandomly(this.space, X.column(j), new Random(this.settings.seed, STREAM + this.draws++));
    }
  }

  /** The Schur form of the square part of `Hbar`, with its `count` most wanted values first. */
  project(Hbar: Small, count: number): Projection {
    const { rows, cols } = Hbar;
    for (let j = 0; j < cols; j++) this.norm = Math.max(this.norm, Hbar.part(0, j, rows, 1).norm());
    const { T, Z } = schur(Hbar.resized(cols, cols));
    sortSchur({ T, Z }, this.priority, count);
    this.cycles++;
    const coupling = Hbar.part(cols, 0, rows - cols, cols).times(Z);
    return { T, Z, coupling, values: diagonalValues(T) };
  }

  /** Overwrites the front of `V` with V·C. */
  rotate(V: Block, C: Small): void {
    const front = this.workspace.columns(this.space, "scratch", C.cols);
    setProduct(this.space, front, V.slice(0, C.rows), C);
    this.space.copy(V.slice(0, C.cols), front);
  }

  /** The wanted Ritz pairs of a projection on the basis `V`, with their true residuals. */
  ritzPairs(V: Block, { T, Z, coupling, values: all }: Projection): RitzPairs {
    const { space, workspace } = this;
    const k = wholePairs(T, this.settings.count);
    const values = all.slice(0, k);
    const Y = schurEigenvectors(T.resized(k, k));
    const [X, R] = ["vectors", "scratch"].map((name) => workspace.columns(space, name, k));
    // The two columns of a conjugate pair are one vector.
    const joined = (norms: readonly number[]): number[] =>
      values.map(({ im }, j) =>
        space.arithmetic.field === "real" && im !== 0
          ? Math.hypot(norms[j], norms[j + Math.sign(im)])
          : norms[j],
      );
    const relative = (norms: readonly number[]): number[] =>
      joined(norms).map((norm, j) => norm / this.sizeOf(values[j]));

    setProduct(space, X, V.slice(0, Z.rows), Z.resized(Z.rows, k).times(Y));
    scaleColumns(
      space,
      X,
      joined(normsOf(space, X)).map((norm) => 1 / norm),
    );
    this.multiply(X, R);
    space.subtractProduct(R, X, valueMatrix(T, values));
    const predicted = coupling.resized(coupling.rows, k).times(Y);
    const scale = this.scale ?? 1;
    return {
      values: values.map(({ re, im }) => ({ re: re / scale, im: im / scale })),
      vectors: X,
      residuals: relative(normsOf(space, R)),
      estimates: relative(values.map((_, j) => predicted.part(0, j, predicted.rows, 1).norm())),
    };
  }

  /** Whether there are enough pairs, and their true residuals meet the tolerance. */
  accepts({ residuals }: RitzPairs): boolean {
    return residuals.length >= this.settings.count && largest(residuals) <= this.rtol;
  }

  private multiply(X: Block, Y: Block): void {
    const { space } = this;
    this.unscaled.apply(X, Y);
    this.scale ??= unitScale(space.arithmetic, largest(normsOf(space, Y)));
    scaleBy(space, Y, this.scale);
  }
}
