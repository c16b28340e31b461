const PAGE_BITS: number = 10;
const PAGE: number = 2 ** PAGE_BITS;

function grown(numbers: Int32Array, length: number, filler: number): Int32Array {
  const longer = new Int32Array(length).fill(filler, numbers.length);
  longer.set(numbers);
  return longer;
}

/** Numbers for some of the global rows. It takes memory only for the pages that they lie in. */
export class RowTable {
  /** For each page of rows, where it starts in `entries`. Those that are not in use share the first. */
  private starts: Int32Array = new Int32Array(0);
  private entries: Int32Array = new Int32Array(2 * PAGE).fill(-1);
  private used: number = PAGE;

  /** The table of each row's place in `rows`. */
  static placesIn(rows: Int32Array): RowTable {
    const table = new RowTable();
    for (let k = 0; k < rows.length; k++) table.set(rows[k], k);
    return table;
  }

  /** −1 for a row that is not in the table. */
  get(row: number): number {
    const page = row >>> PAGE_BITS;
    return page < this.starts.length ? this.entries[this.starts[page] + (row & (PAGE - 1))] : -1;
  }

  set(row: number, value: number): void {
    const page = row >>> PAGE_BITS;
    if (page >= this.starts.length) this.starts = grown(this.starts, 2 * page + 1, 0);
    if (this.starts[page] === 0) {
      if (this.used === this.entries.length) this.entries = grown(this.entries, 2 * this.used, -1);
      this.starts[page] = this.used;
      this.used += PAGE;
    }
    this.entries[this.starts[page] + (row & (PAGE - 1))] = value;
  }
}

/** The lists one after the other. */
export function joined(lists: readonly Int32Array[]): Int32Array {
  const all = new Int32Array(lists.reduce((sum, { length }) => sum + length, 0));
  let end = 0;
  for (const list of lists) {
    all.set(list, end);
    end += list.length;
  }
  return all;
}

/** The distinct numbers of the lists, rising. */
export function distinct(...lists: Int32Array[]): Int32Array {
  const all = joined(lists).sort();
  let count = 0;
  for (let k = 0; k < all.length; k++) if (k === 0 || all[k] !== all[k - 1]) all[count++] = all[k];
  return all.slice(0, count);
}
