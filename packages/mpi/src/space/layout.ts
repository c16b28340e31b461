import { InputError, type LeafBounds } from "@orthoblock/core";

/** Column indices are 32-bit integers. */
const MOST_ROWS: number = 2 ** 31 - 1;

/** Which rank holds which rows, as one of them sees it. */
export class Layout {
  readonly first: number;
  /** The number of this rank's rows. */
  readonly rows: number;
  readonly total: number;

  /** @param cuts - Each rank's first row, and then the number of all rows. */
  constructor(
    readonly cuts: readonly number[],
    readonly rank: number,
  ) {
    this.first = cuts[rank];
    this.rows = cuts[rank + 1] - cuts[rank];
    this.total = cuts[cuts.length - 1];
  }

  /** From each rank's number of rows. */
  static of(heights: Iterable<number>, rank: number): Layout {
    const cuts = [0];
    for (const height of heights) cuts.push(cuts[cuts.length - 1] + height);
    const layout = new Layout(cuts, rank);
    if (layout.total <= MOST_ROWS) return layout;
    throw new InputError(`the ranks hold ${layout.total} rows, but the limit is ${MOST_ROWS}`);
  }

  holds(row: number): boolean {
    return row >= this.first && row < this.first + this.rows;
  }

  /** How many of this rank's rows come before the global row `row`. */
  before(row: number): number {
    return Math.max(0, Math.min(row - this.first, this.rows));
  }

  ownerOf(row: number): number {
    let [low, high] = [0, this.cuts.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (this.cuts[middle] <= row) low = middle;
      else high = middle;
    }
    return low;
  }

  /** The layout of the rows from `from` on. */
  tail(from: number): Layout {
    return new Layout(
      this.cuts.map((cut) => Math.max(0, cut - from)),
      this.rank,
    );
  }

  /** This rank's leaves, in its own numbering of rows, and the index of the first. */
  leaves(bounds: LeafBounds): { own: LeafBounds; start: number } {
    const known = new Set(bounds);
    const missing = this.cuts.find((cut) => !known.has(cut));
    if (missing !== undefined) {
      throw new InputError(`a leaf lies on two ranks, around row ${missing}; use cutAtRanks`);
    }
    const start = bounds.indexOf(this.first);
    const end = bounds.indexOf(this.first + this.rows);
    return { own: bounds.slice(start, end + 1).map((row) => row - this.first), start };
  }
}

/** The rows that each of `size` ranks gets when `rows` are dealt out evenly. */
export function evenShare(
  rows: number,
  { rank, size }: { rank: number; size: number },
): [from: number, to: number] {
  return [Math.floor((rank * rows) / size), Math.floor(((rank + 1) * rows) / size)];
}
