import {
  type Block,
  inner,
  type Muscle,
  type Operator,
  Random,
  type Skeleton,
  Small,
  type Space,
  scaleBy,
  solveUpper,
  unitScale,
} from "@orthoblock/core";
import { tsqr } from "@orthoblock/muscles";
import { fillRandomly, largest, normsOf, scaleColumns, setProduct } from "../driver/columns.js";
import { Workspace } from "../driver/workspace.js";
import { type Eigensystem, schurEigenvectors } from "./eigen.js";
import { hermitianEigen } from "./hermitian.js";
import { sortSchur } from "./reorder.js";
import { blockOrder, diagonalValues, type Eigenvalue, schur } from "./schur.js";
import type { Similarity } from "./similarity.js";
import { modulus, type Target } from "./targets.js";
import { Yardstick } from "./yardstick.js";

/** What is known of the operator before the search. */
export interface Survey {
  /** If so, the values come out real and the vectors orthonormal. */
  readonly hermitian?: boolean;
  /** About the norm of the least row that is not zero. */
  readonly leastRow?: number;
  /** If the operator is D⁻¹AD: D, and about ‖A‖. Vectors and residuals are then those of A. */
  readonly balanced?: { readonly D: Operator; readonly norm: number };
}

export interface EigenSettings extends Survey {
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
  /** ‖Ax − λx‖/|λ| from a product with A, where a small |λ| counts as what rounding allows. */
  readonly residuals: number[];
  /** The same, as the projected problem predicts it. */
  readonly estimates: number[];
  /** The residuals on the balanced operator, if there is one. They vouch for the values. */
  readonly balancedResiduals?: number[];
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
  private readonly yardstick: Yardstick;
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
    this.yardstick = new Yardstick(space.arithmetic, settings.rtol);
    this.rtol = this.yardstick.rtol;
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

  /** What the residual of this value is measured against. */
  sizeOf(value: Eigenvalue): number {
    const { leastRow } = this.settings;
    return this.yardstick.sizeOf(modulus(value), this.norm, leastRow && leastRow * this.factor);
  }

  /** Fills `X` with new random vectors of norm near 1. */
  randomize(X: Block): void {
    for (let j = 0; j < X.cols; j++) {
      fillRandomly(this.space, X.column(j), new Random(this.settings.seed, STREAM + this.draws++));
    }
  }

  /** Counts a cycle that has found the images `H` of unit vectors. */
  noteCycle(H: Small): void {
    for (let j = 0; j < H.cols; j++)
      this.norm = Math.max(this.norm, H.part(0, j, H.rows, 1).norm());
    this.cycles++;
  }

  /** The Schur form of the square part of `Hbar`, with its `count` most wanted values first. */
  project(Hbar: Small, count: number): Projection {
    const { rows, cols } = Hbar;
    this.noteCycle(Hbar);
    const { T, Z } = schur(Hbar.resized(cols, cols));
    sortSchur({ T, Z }, this.priority, count);
    const coupling = Hbar.part(cols, 0, rows - cols, cols).times(Z);
    return { T, Z, coupling, values: diagonalValues(T) };
  }

  /** Overwrites the front of `V` with V·C. */
  rotate(V: Block, C: Small): void {
    const front = this.workspace.columns(this.space, "scratch", C.cols);
    setProduct(this.space, front, V.slice(0, C.rows), C);
    this.space.copy(V.slice(0, C.cols), front);
  }

  /** The wanted part of a whole eigensystem, best first, with its conjugate pairs whole. */
  wantedOf({ values, vectors }: Eigensystem): Eigensystem {
    const { arithmetic, rows } = vectors;
    const order = [...values.keys()].sort(
      (i, j) => this.priority(values[j]) - this.priority(values[i]),
    );
    const { count } = this.settings;
    const splits = arithmetic.field === "real" && values[order[count - 1]]?.im > 0;
    const wanted = order.slice(0, splits ? count + 1 : count);
    return {
      values: wanted.map((j) => values[j]),
      vectors: Small.of(arithmetic, rows, wanted.length, (i, k) => vectors.get(i, wanted[k])),
    };
  }

  /** The wanted Ritz pairs of a projection on the basis `V`, with their true residuals. */
  ritzPairs(V: Block, { T, Z, coupling, values }: Projection): RitzPairs {
    const { space, workspace, settings } = this;
    const k = wholePairs(T, settings.count);
    const [basis, wanted] = [V.slice(0, Z.rows), Z.resized(Z.rows, k)];
    const remainder = coupling.resized(coupling.rows, k);
    const Q = workspace.columns(space, "Schur vectors", k);
    setProduct(space, Q, basis, wanted);
    if (settings.hermitian) {
      // Rounding or a sketch leaves T unsymmetric, so project once more, on an orthonormal basis.
      const { R } = tsqr.factor(space, Q);
      const image = workspace.columns(space, "scratch", k);
      this.multiply(Q, image);
      const [G] = space.reduce(inner(Q, image));
      if (G.isFinite()) {
        const found = this.wantedOf(hermitianEigen(G));
        const inverse = solveUpper(R, Small.identity(R.arithmetic, k));
        return this.measured(Q, found.values, found.vectors, remainder.times(inverse));
      }
    }
    return this.measured(Q, values.slice(0, k), schurEigenvectors(T.resized(k, k)), remainder);
  }

  /** The pairs of `values` and the vectors V·Y, whose residuals should be those of `remainder`·Y. */
  measured(V: Block, values: Eigenvalue[], Y: Small, remainder: Small): RitzPairs {
    const { space, workspace, settings } = this;
    const [X, R] = ["vectors", "scratch"].map((name) => workspace.columns(space, name, Y.cols));
    // The two columns of a conjugate pair are one vector.
    const joined = (norms: readonly number[]): number[] =>
      values.map(({ im }, j) =>
        space.arithmetic.field === "real" && im !== 0
          ? Math.hypot(norms[j], norms[j + Math.sign(im)])
          : norms[j],
      );
    const relative = (norms: readonly number[]): number[] =>
      joined(norms).map((norm, j) => norm / this.sizeOf(values[j]));
    const normalize = (vectors: Block): number[] => {
      const factors = joined(normsOf(space, vectors)).map((norm) => 1 / norm);
      scaleColumns(space, vectors, factors);
      return factors;
    };

    setProduct(space, X, V, Y);
    normalize(X);
    this.multiply(X, R);
    space.subtractProduct(R, X, valueMatrix(Y, values));
    const predicted = remainder.times(Y);
    const { factor } = this;
    const pairs = {
      values: values.map(({ re, im }) => ({ re: re / factor, im: im / factor })),
      vectors: X,
      residuals: relative(normsOf(space, R)),
      estimates: relative(values.map((_, j) => predicted.part(0, j, predicted.rows, 1).norm())),
    };
    if (!settings.balanced) return pairs;

    const { D, norm } = settings.balanced;
    const vectors = workspace.columns(space, "vectors of A", Y.cols);
    D.apply(X, vectors);
    D.apply(R, X); // A·Dx − λ·Dx = D·r
    const factors = normalize(vectors);
    const residuals = joined(normsOf(space, X)).map(
      (size, j) => (size * factors[j]) / this.yardstick.sizeOf(modulus(values[j]), norm * factor),
    );
    return { ...pairs, vectors, residuals, balancedResiduals: pairs.residuals };
  }

  /** Whether there are enough pairs, and their true residuals meet the tolerance. */
  accepts({ residuals, balancedResiduals = [] }: RitzPairs): boolean {
    const worst = largest([...residuals, ...balancedResiduals]);
    return residuals.length >= this.settings.count && worst <= this.rtol;
  }

  private get factor(): number {
    return this.scale ?? 1;
  }

  private multiply(X: Block, Y: Block): void {
    const { space } = this;
    this.unscaled.apply(X, Y);
    this.scale ??= unitScale(space.arithmetic, largest(normsOf(space, Y)));
    scaleBy(space, Y, this.scale);
  }
}
