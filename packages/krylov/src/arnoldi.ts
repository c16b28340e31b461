import {
  type Block,
  corrected,
  InputError,
  type Muscles,
  type Operator,
  type Process,
  type Progress,
  type Skeleton,
  Small,
  type Space,
  scaleBy,
  unitScale,
} from "@orthoblock/core";

/** A·V·source = V·image, in the basis V as it now is. */
interface Relation {
  source: Small;
  image: Small;
}

/**
 * Builds AVⱼ = Vⱼ₊₁H on any skeleton, one vector at a time.
 *
 * A skeleton that lags has A applied to a provisional vector, which it changes later. So each
 * product is kept as a relation between coordinates, which follows the corrections, and becomes a
 * column of H once the vectors it involves are final.
 */
export class Arnoldi {
  /** The finished columns of H. Column j has j + 2 rows. */
  readonly H: Small[] = [];
  /** Whether the skeleton rejected a vector. The last column of H then ends in a zero. */
  brokeDown: boolean = false;
  private readonly process: Process;
  private start: Small;
  private pending: Relation[] = [];
  private products: number = 0;
  /** The power of two by which the next product is scaled. */
  private scale: number = 1;

  /** @param basis - Its first column is the start vector. */
  constructor(
    private readonly space: Space,
    private readonly A: Operator,
    private readonly basis: Block,
    orthogonalization: Muscles & { readonly skeleton: Skeleton },
  ) {
    const { skeleton } = orthogonalization;
    if (skeleton.needsAllColumns) {
      throw new InputError(`${skeleton.id} needs all columns at once, so it cannot drive a solver`);
    }
    this.process = skeleton.start(space, basis, orthogonalization);
    const { coefficients, columns } = this.process.push(1);
    this.start = coefficients;
    this.brokeDown = columns === 0;
  }

  /** The start vector is the first basis vector times this 1×1 matrix, once H has a column. */
  get startCoordinate(): Small {
    return this.start.resized(1, 1);
  }

  /** Whether the basis is full or has broken down, and every column of H is finished. */
  get ended(): boolean {
    return this.brokeDown || this.products + 1 >= this.basis.cols;
  }

  /** Applies A once. H gains as many columns as the skeleton makes final: none, one or several. */
  step(): void {
    const j = this.products++;
    this.A.apply(this.basis.column(j), this.basis.column(j + 1));
    scaleBy(this.space, this.basis.column(j + 1), this.scale);
    const pushed = this.process.push(1);
    const { arithmetic } = pushed.coefficients;
    const scaledUnit = new Small(arithmetic, j + 1, 1);
    scaledUnit.set(j, 0, arithmetic.from(this.scale));
    const source = corrected(scaledUnit, pushed.correction);
    // A provisional vector may not be normalized. Left alone, its norm would be the product of all
    // of H's subdiagonal so far, and overflow or underflow.
    this.scale = unitScale(arithmetic, source.norm());
    this.follow(pushed);
    this.pending.push({ source, image: pushed.coefficients });
    this.brokeDown = pushed.columns < j + 2;
    if (!this.ended) {
      this.finishColumns(pushed.final - 1);
      return;
    }
    const flushed = this.process.flush();
    this.follow(flushed);
    this.brokeDown = flushed.columns < j + 2;
    this.finishColumns(this.brokeDown ? flushed.columns : j + 1);
    if (this.brokeDown) this.H.at(-1)?.set(this.H.length, 0, arithmetic.zero);
  }

  private follow({ correction }: Progress): void {
    if (!correction) return;
    this.start = corrected(this.start, correction);
    this.pending = this.pending.map(({ source, image }) => ({
      source: corrected(source, correction),
      image: corrected(image, correction),
    }));
  }

  /** Solves H·source = image for the last column that each relation involves. */
  private finishColumns(count: number): void {
    for (const { source, image } of this.pending.splice(0, count - this.H.length)) {
      const { arithmetic } = image;
      const j = this.H.length;
      let h = image.resized(j + 2, 1);
      for (let i = 0; i < j; i++) {
        if (source.magnitude(i, 0) === 0) continue;
        h = h.minus(this.H[i].resized(j + 2, 1).scaled(source.get(i, 0)));
      }
      this.H.push(h.scaled(arithmetic.divide(arithmetic.one, source.get(j, 0))));
    }
  }
}
