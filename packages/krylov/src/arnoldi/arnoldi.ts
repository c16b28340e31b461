import {
  type Block,
  corrected,
  InputError,
  type Muscles,
  type Operator,
  type Process,
  type Scalar,
  type Skeleton,
  Small,
  type Space,
  solveUpper,
  unitScale,
} from "@orthoblock/core";
import { type LinearMap, mapOf, perform, type Steps } from "../driver/steps.js";
import { HessenbergRecovery, sideBySide } from "./recovery.js";

/** Anything that builds A·V = V·H, a few columns at a time. */
export interface ArnoldiProcess {
  /** The finished columns of H, whose heights do not fall. */
  readonly H: readonly Small[];
  /** The start vectors are the basis times this matrix. It is final once H has a column. */
  readonly start: Small;
  /** Whether H can get no more columns. */
  readonly ended: boolean;
  /** Whether the skeleton rejected a vector. The last column of H then ends in a zero. */
  readonly brokeDown: boolean;
  /** Makes more basis vectors. H gains as many columns as become final: none, one or several. */
  advance(): Steps;
  /** Releases what the skeleton holds. The basis stays valid. */
  close(): void;
}

export type Orthogonalization = Muscles & { readonly skeleton: Skeleton };

export interface ArnoldiOptions {
  /** Vectors in a block; 1 by default. */
  readonly width?: number;
  /**
   * For a deflated start: (k + width)×k, with A·basis[:, :k] = basis[:, :k + width]·known. All these
   * columns are start vectors, and the process goes on from the last `width` of them.
   */
  readonly known?: Small;
  /** Set if the operator differs from step to step. Then H is that of A·Z = V·H; see `weights`. */
  readonly flexible?: boolean;
}

/** Starts a skeleton, unless it is one that cannot follow a Krylov method. */
export function startProcess(space: Space, basis: Block, chosen: Orthogonalization): Process {
  const { skeleton } = chosen;
  if (!skeleton.needsAllColumns) return skeleton.start(space, basis, chosen);
  throw new InputError(`${skeleton.id} needs all columns at once, so it cannot drive a solver`);
}

/**
 * The Arnoldi process on any skeleton and muscle, for blocks of any width. The last block takes the
 * columns that the basis has left.
 *
 * @example
 * const arnoldi = new Arnoldi(space, A, V, { skeleton, muscle }); // V starts with the start vector
 * while (!arnoldi.ended) arnoldi.step();
 * arnoldi.close(); // A·V[:, :m] = V·arnoldi.matrix()
 */
export class Arnoldi implements ArnoldiProcess {
  brokeDown: boolean;
  private readonly A: LinearMap;
  private readonly width: number;
  private readonly process: Process;
  private readonly recovery: HessenbergRecovery;
  /** Columns of the basis in use. */
  private filled: number;
  /**
   * The next product is divided by this triangle. Provisional vectors may not be normalized, and left
   * alone they would carry the product of all subdiagonal blocks so far: a block would lose its rank,
   * and a single vector would overflow or underflow.
   */
  private divisor: Small | undefined;
  private readonly factors: Scalar[] = [];

  /** @param basis - Its leading columns are the start vectors. */
  constructor(
    private readonly space: Space,
    A: Operator | LinearMap,
    private readonly basis: Block,
    orthogonalization: Orthogonalization,
    { width = 1, known, flexible }: ArnoldiOptions = {},
  ) {
    this.A = typeof A === "object" ? mapOf(A) : A;
    this.width = width;
    this.filled = width + (known?.cols ?? 0);
    this.process = startProcess(space, basis, orthogonalization);
    // Pushing vectors that are orthonormal already gives the skeleton its state: a sketch, a T factor.
    const { coefficients: C, columns, final } = this.process.push(this.filled);
    this.recovery = new HessenbergRecovery(C, flexible);
    this.brokeDown = columns < this.filled;
    if (known && !this.brokeDown) {
      const image = C.times(known.in(C.arithmetic));
      this.recovery.relate(C.resized(C.rows, known.cols), image, width, C.rows);
    }
    this.settle(final);
  }

  get H(): readonly Small[] {
    return this.recovery.H;
  }

  get start(): Small {
    return this.recovery.start;
  }

  get ended(): boolean {
    return this.brokeDown || this.filled === this.basis.cols;
  }

  /** In a flexible process of width 1, column j of H is the image of the j-th z times entry j. */
  get weights(): Scalar[] {
    const { divide } = this.start.arithmetic;
    return this.recovery.pivots.map((pivot, j) => divide(this.factors[j], pivot));
  }

  /** The finished columns as one matrix, with `width` more rows than columns. */
  matrix(): Small {
    return sideBySide(this.start.arithmetic, this.H.length + this.width, this.H);
  }

  /** `advance`, for operators that answer at once. */
  step(): void {
    perform(this.advance());
  }

  *advance(): Steps {
    const { space, basis, recovery, filled } = this;
    const { arithmetic } = recovery.start;
    const count = Math.min(this.width, basis.cols - filled);
    const j = filled - this.width;
    const W = basis.slice(filled, filled + count);
    yield* this.A(basis.slice(j, j + count), W);

    let factor = Small.identity(arithmetic, count);
    if (this.divisor) {
      factor = solveUpper(this.divisor, factor);
      if (count === 1) space.scale(W, factor.in(W.arithmetic));
      else space.solveRight(W, this.divisor.resized(count, count));
    }
    this.factors.push(factor.get(0, 0));

    const { coefficients, correction, columns, final } = this.process.push(count);
    const change = correction && { from: correction.from, T: correction.T.in(arithmetic) };
    const source = corrected(new Small(arithmetic, j + count, count).place(j, 0, factor), change);
    if (change || this.divisor) this.divisor = divisorFor(source.part(j, 0, count, count));
    recovery.follow(change);
    recovery.relate(source, coefficients, this.width);
    this.filled += count;
    this.brokeDown = columns < this.filled;
    this.settle(final);
  }

  close(): void {
    this.process.close?.();
  }

  private settle(final: number): void {
    const { recovery } = this;
    if (!this.ended) {
      recovery.finish(final);
      return;
    }
    const { correction, columns } = this.process.flush();
    recovery.follow(correction);
    this.brokeDown = columns < this.filled;
    if (this.brokeDown) recovery.finishAtBreakdown(columns);
    else recovery.finish(columns);
  }
}

/** A single vector is divided by a power of two, which rounds nothing. */
function divisorFor(diagonalBlock: Small): Small {
  const { arithmetic, cols } = diagonalBlock;
  if (cols > 1) return diagonalBlock;
  const power = 1 / unitScale(arithmetic, diagonalBlock.magnitude(0, 0));
  return Small.of(arithmetic, 1, 1, () => arithmetic.from(power));
}
