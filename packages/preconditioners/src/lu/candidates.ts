/** The columns of one row that a factor may keep, with the sizes that they compete by. */
export class Candidates {
  count: number = 0;
  readonly columns: Int32Array;
  readonly sizes: Float64Array;

  constructor(capacity: number) {
    this.columns = new Int32Array(capacity);
    this.sizes = new Float64Array(capacity);
  }

  add(column: number, size: number): void {
    this.columns[this.count] = column;
    this.sizes[this.count++] = size;
  }

  dropUpTo(negligible: number): void {
    const { columns, sizes, count } = this;
    this.count = 0;
    // A NaN stays, to be reported as an overflow.
    for (let k = 0; k < count; k++) if (!(sizes[k] <= negligible)) this.add(columns[k], sizes[k]);
  }

  /** Drops all but the `most` largest, and keeps their order. */
  keepLargest(most: number): void {
    const { columns, sizes, count } = this;
    if (count <= most) return;
    const rising = sizes.slice(0, count).sort();
    const largestDropped = rising[count - most - 1];
    let ties = rising.lastIndexOf(largestDropped) - (count - most - 1);
    this.count = 0;
    for (let k = 0; k < count; k++) {
      if (sizes[k] < largestDropped || (sizes[k] === largestDropped && ties-- <= 0)) continue;
      this.add(columns[k], sizes[k]);
    }
  }
}
