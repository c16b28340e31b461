// Fetches the rows of A that lie within some edges of a rank's own.
import { type CsrMatrix, partsOf } from "@orthoblock/core";
import type { Member } from "../space/answer.js";
import type { Layout } from "../space/layout.js";
import { byOwner } from "./halo.js";
import { distinct, RowTable } from "./row-table.js";
import { above, rowsAt, type SomeRows } from "./submatrices.js";

/** The columns of these rows that `isNew` accepts, rising. It may mark them as seen. */
function neighbours(A: CsrMatrix, rows: Int32Array, isNew: (col: number) => boolean): Int32Array {
  const found: number[] = [];
  for (let r = 0; r < rows.length; r++) {
    for (let k = A.indptr[rows[r]], end = A.indptr[rows[r] + 1]; k < end; k++) {
      if (isNew(A.indices[k])) found.push(A.indices[k]);
    }
  }
  return Int32Array.from(found).sort();
}

/** The rows asked for, and this rank's others within `depth` edges, which spares most further requests. */
function closure(layout: Layout, A: CsrMatrix, asked: Float64Array, depth: number): SomeRows {
  const seen = new Uint8Array(layout.rows);
  const isNew = (row: number): boolean => {
    if (!layout.holds(row) || seen[row - layout.first]) return false;
    seen[row - layout.first] = 1;
    return true;
  };
  let level: Int32Array = new Int32Array(asked).filter(isNew);
  for (let d = 0; d < depth && level.length > 0; d++)
    level = neighbours(
      A,
      level.map((row) => row - layout.first),
      isNew,
    );
  const own: number[] = [];
  for (let i = 0; i < seen.length; i++) if (seen[i]) own.push(i);
  const rows = Int32Array.from(own);
  return { rows: rows.map((i) => i + layout.first), A: rowsAt(A, rows) };
}

/** The numbers of rows and entries, the entries, and then the integers two to a word. */
function pack({ rows, A }: SomeRows): Float64Array {
  const head = 2 + A.data.length;
  const words = new Float64Array(head + Math.ceil((2 * rows.length + 1 + A.indices.length) / 2));
  words.set([rows.length, A.indices.length]);
  words.set(A.data, 2);
  const integers = new Int32Array(words.buffer, 8 * head);
  integers.set(rows);
  integers.set(A.indptr, rows.length);
  integers.set(A.indices, 2 * rows.length + 1);
  return words;
}

function unpack(words: Float64Array, { cols, field }: CsrMatrix): SomeRows {
  const [rows, entries] = words;
  const data = words.subarray(2, 2 + entries * partsOf(field));
  const integers = new Int32Array(
    words.buffer,
    data.byteOffset + data.byteLength,
    2 * rows + 1 + entries,
  );
  const [indptr, indices] = [
    integers.subarray(rows, 2 * rows + 1),
    integers.subarray(2 * rows + 1),
  ];
  return { rows: integers.subarray(0, rows), A: { rows, cols, indptr, indices, data, field } };
}

/** A breadth-first search outwards from a rank's rows. */
export class GhostSearch {
  /** Level d holds the global rows at distance d + 1, rising. Aˢx needs x on s levels. */
  readonly levels: Int32Array[] = [];
  private readonly seen: RowTable = new RowTable();
  private count: number = 0;
  /** The rows of A that have been fetched, and the place of each. */
  private store: CsrMatrix;
  private readonly stored: RowTable = new RowTable();

  /**
   * @param A - The rank's rows.
   * @param most - It leaves out the levels after the first that would make more ghosts than this.
   */
  constructor(
    private readonly member: Member,
    private readonly A: CsrMatrix,
    private readonly most: number = Infinity,
  ) {
    this.store = rowsAt(A, new Int32Array(0));
    this.levels.push(
      neighbours(
        A,
        new Int32Array(A.rows).map((_, i) => i),
        this.isNew,
      ),
    );
  }

  /** The number of levels that are known. After an empty one, all are. */
  get reach(): number {
    return this.levels[this.levels.length - 1].length === 0 ? Infinity : this.levels.length;
  }

  /** Goes on to `depth` levels. All ranks must call it. */
  deepen(depth: number): this {
    const { communicator, layout } = this.member;
    while (depth > 1) {
      const wanted = byOwner(layout, this.advance(depth));
      const requests = communicator.deliver(
        wanted.map(({ rank, rows }) => {
          const values = new Float64Array(1 + rows.length);
          values[0] = depth - this.levels.length - 1;
          values.set(rows, 1);
          return { rank, values };
        }),
      );
      if (!requests) break;
      const replies = requests.map(({ rank, values }) => ({
        rank,
        values: pack(closure(layout, this.A, values.subarray(1), values[0])),
      }));
      this.keep((communicator.deliver(replies) ?? []).map(({ values }) => unpack(values, this.A)));
    }
    return this;
  }

  /** The ghosts of the first `depth` levels, rising. */
  within(depth: number): Int32Array {
    return distinct(...this.levels.slice(0, depth));
  }

  /** The rows of A on these ghosts, with global columns. Those of the last level may be empty. */
  rowsOf(ghosts: Int32Array): CsrMatrix {
    return rowsAt(this.store, this.placesOf(ghosts));
  }

  private readonly isNew = (row: number): boolean => {
    if (this.member.layout.holds(row) || this.seen.get(row) >= 0) return false;
    this.seen.set(row, this.count++);
    return true;
  };

  private placesOf(ghosts: Int32Array): Int32Array {
    return ghosts.map((row) => this.stored.get(row));
  }

  /** Adds levels for as long as their rows are here, and returns the rows that the next one needs. */
  private advance(depth: number): Int32Array {
    const { levels, most } = this;
    while (this.reach < depth && this.count <= most) {
      const last = levels[levels.length - 1];
      const missing = last.filter((row) => this.stored.get(row) < 0);
      if (missing.length > 0) return missing;
      const next = neighbours(this.store, this.placesOf(last), this.isNew);
      if (this.count <= most) levels.push(next);
    }
    return new Int32Array(0);
  }

  private keep(fetched: readonly SomeRows[]): void {
    let place = this.store.rows;
    for (const { rows } of fetched)
      for (let k = 0; k < rows.length; k++) this.stored.set(rows[k], place++);
    this.store = above(this.store, ...fetched.map(({ A }) => A));
  }
}
