const PAGE_BITS: number = 12;
const PAGE: number = 2 ** PAGE_BITS;

/** Numbers for some of the global rows. Its memory grows with the rows in it, not with all rows. */
export class RowTable {
  private readonly pages: Map<number, Int32Array> = new Map();
  private lastKey: number = -1;
  private last: Int32Array | undefined;

  /** The table of each row's place in `rows`. */
  static placesIn(rows: Int32Array): RowTable {
    const table = new RowTable();
    for (let k = 0; k < rows.length; k++) table.set(rows[k], k);
    return table;
  }

  /** −1 for a row that is not in the table. */
  get(row: number): number {
    return this.pageOf(row)?.[row & (PAGE - 1)] ?? -1;
  }

  set(row: number, value: number): void {
    let page = this.pageOf(row);
    if (!page) {
      page = new Int32Array(PAGE).fill(-1);
      this.pages.set(this.lastKey, page);
      this.last = page;
    }
    page[row & (PAGE - 1)] = value;
  }

  private pageOf(row: number): Int32Array | undefined {
    if (row >>> PAGE_BITS !== this.lastKey) {
      this.lastKey = row >>> PAGE_BITS;
      this.last = this.pages.get(this.lastKey);
    }
    return this.last;
  }
}

/** The distinct numbers of the lists, rising. */
export function distinct(...lists: Int32Array[]): Int32Array {
  const all = new Int32Array(lists.reduce((sum, { length }) => sum + length, 0));
  let end = 0;
  for (const list of lists) {
    all.set(list, end);
    end += list.length;
  }
  return all.sort().filter((number, k) => k === 0 || number !== all[k - 1]);
}
