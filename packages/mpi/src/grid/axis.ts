/** How the rows, or the columns, of a matrix are dealt out: block k goes to place k mod `size`. */
export class Axis {
  /** @param place - This rank's. */
  constructor(
    readonly size: number,
    readonly place: number,
    readonly blockSize: number,
  ) {}

  ownerOf(index: number): number {
    return Math.floor(index / this.blockSize) % this.size;
  }

  /** How many of the indices below `index` a place has. For one of its own that is the local index. */
  before(index: number, place: number = this.place): number {
    const round = this.size * this.blockSize;
    const inLastRound = (index % round) - place * this.blockSize;
    const whole = Math.floor(index / round) * this.blockSize;
    return whole + Math.max(0, Math.min(inLastRound, this.blockSize));
  }

  /** This rank's indices below `count`, in order. */
  indices(count: number): number[] {
    const { size, place, blockSize } = this;
    return Array.from(
      { length: this.before(count) },
      (_, k) => (Math.floor(k / blockSize) * size + place) * blockSize + (k % blockSize),
    );
  }
}
