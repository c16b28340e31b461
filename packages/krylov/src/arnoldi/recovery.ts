import { type Arithmetic, type Correction, corrected, type Scalar, Small } from "@orthoblock/core";

/** A·V·source = V·image, for one column of each, in the basis V as it now is. */
interface Relation {
  readonly source: Small;
  readonly image: Small;
}

/**
 * Recovers H of AV = VH from what is known of A, on any skeleton.
 *
 * A skeleton that lags has A applied to provisional vectors, which it changes later, and an s-step
 * method applies A to vectors that are not basis vectors at all. So each product is kept as a relation
 * between coordinates, which follows the corrections, and becomes a column of H once the vectors that
 * it involves are final.
 */
export class HessenbergRecovery {
  /** The finished columns, each as high as its image. */
  readonly H: Small[] = [];
  /** For each finished column j, the coordinate of its source on basis vector j. */
  readonly pivots: Scalar[] = [];
  private pending: Relation[] = [];

  /**
   * @param start - The coordinates of the start vectors. Its arithmetic becomes that of H.
   * @param flexible - Whether A is applied to vectors outside the basis. Then only images count, each
   *   divided by its pivot.
   */
  constructor(
    public start: Small,
    private readonly flexible: boolean = false,
  ) {}

  /**
   * Notes that A·V·source = V·image, column by column. The source of the j-th relation in all must
   * end at row j, and its image at row j + `bandwidth`, or at `leastRows` − 1 if that is further down.
   */
  relate(source: Small, image: Small, bandwidth: number = 1, leastRows: number = 0): void {
    const { arithmetic } = this.start;
    for (let k = 0; k < source.cols; k++) {
      const j = this.H.length + this.pending.length;
      this.pending.push({
        source: source.part(0, k, j + 1, 1).in(arithmetic),
        image: image.part(0, k, Math.max(j + 1 + bandwidth, leastRows), 1).in(arithmetic),
      });
    }
  }

  /** Rewrites all that is not finished after a skeleton has changed provisional columns. */
  follow(correction: Correction | undefined): void {
    if (!correction) return;
    const { from, T } = correction;
    const change = { from, T: T.in(this.start.arithmetic) };
    // T is triangular, so no vector gains a coordinate further down.
    const moved = (M: Small): Small =>
      M.rows <= from ? M : corrected(M, change).resized(M.rows, M.cols);
    this.start = moved(this.start);
    this.pending = this.pending.map(({ source, image }) => ({
      source: moved(source),
      image: moved(image),
    }));
  }

  /** Finishes the columns that involve only the leading `final` basis vectors. */
  finish(final: number): void {
    while (this.pending.length > 0 && this.pending[0].image.rows <= final) {
      const [{ source, image }] = this.pending.splice(0, 1);
      const { arithmetic, rows } = image;
      const j = this.H.length;
      const h = image.copy();
      for (let i = 0; i < j && !this.flexible; i++) {
        if (source.magnitude(i, 0) === 0) continue;
        const earlier = this.H[i];
        const weight = arithmetic.negate(source.get(i, 0));
        arithmetic.axpy(Math.min(earlier.rows, rows), weight, earlier.data, 0, h.data, 0);
      }
      this.pivots.push(source.get(j, 0));
      this.H.push(h.scaled(arithmetic.divide(arithmetic.one, source.get(j, 0))));
    }
  }

  /** Finishes what can be after vector number `usable` was rejected. Its column ends in a zero. */
  finishAtBreakdown(usable: number): void {
    if (usable < this.start.rows) return;
    this.finish(usable + 1);
    const last = this.H.at(-1);
    if (last?.rows === usable + 1) last.set(usable, 0, last.arithmetic.zero);
  }
}

/** Columns of any heights as one matrix. */
export function sideBySide(arithmetic: Arithmetic, rows: number, columns: readonly Small[]): Small {
  const M = new Small(arithmetic, rows, columns.length);
  for (const [j, column] of columns.entries()) {
    M.place(0, j, column.rows > rows ? column.resized(rows, 1) : column);
  }
  return M;
}
