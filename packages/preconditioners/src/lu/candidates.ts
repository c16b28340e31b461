/**
 * Rearranges the first `count` values so that none before place `k` is larger than the one there and
 * none after it smaller, and returns that one. A sort would take a quarter of ILUT's time.
 *
 * @see Hoare, "Algorithm 65: Find", 1961.
 */
function select(values: Float64Array, count: number, k: number): number {
  for (let low = 0, high = count - 1; low < high; ) {
    const pivot = values[k];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const held = values[i];
      values[i++] = values[j];
      values[j--] = held;
    }
    if (j < k) low = i;
    if (k < i) high = j;
  }
  return values[k];
}

/** The columns of one row that a factor may keep, with the sizes that they compete by. */
export class Candidates {
  count: number = 0;
  readonly columns: Int32Array;
  readonly sizes: Float64Array;
  private readonly scratch: Float64Array;

  constructor(capacity: number) {
    this.columns = new Int32Array(capacity);
    this.sizes = new Float64Array(capacity);
    this.scratch = new Float64Array(capacity);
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
    const { scratch } = this;
    for (let k = 0; k < count; k++) scratch[k] = sizes[k];
    const largestDropped = select(scratch, count, count - most - 1);
    let ties = 0;
    for (let k = count - most; k < count; k++) if (scratch[k] === largestDropped) ties++;
    this.count = 0;
    for (let k = 0; k < count; k++) {
      if (sizes[k] < largestDropped || (sizes[k] === largestDropped && ties-- <= 0)) continue;
      this.add(columns[k], sizes[k]);
    }
  }
}
