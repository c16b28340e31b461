// Fetches the rows of A that lie within some edges of a rank's own.
import { type CsrMatrix, partsOf } from "@orthoblock/core";
import type { Member } from "../space/answer.js";
import type { Layout } from "../space/layout.js";
import { byOwner } from "./halo.js";
import { RowTable } from "./row-table.js";
import { above, rowsAt, type SomeRows } from "./submatrices.js";

export interface Ghosts {
  /** Level d holds the global rows at distance d + 1, rising. Aˢx needs x on s levels. */
  readonly levels: readonly Int32Array[];
  /** The rows of A on these ghosts, with global columns. Those of the last level may be empty. */
  rowsOf(ghosts: Int32Array): CsrMatrix;
}

/** The columns of these rows that `isNew` accepts, rising. It may mark them as seen. */
function neighbours(A: CsrMatrix, rows: Int32Array, isNew: (col: number) => boolean): Int32Array {
  const found: number[] = [];
  for (const i of rows) {
    for (let k = A.indptr[i], end = A.indptr[i + 1]; k < end; k++) {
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
  for (let d = 0; d < depth; d++)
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

/**
 * The ghosts of the rows `A` of this rank, up to `depth` levels. All ranks must call it.
 *
 * @param most - It leaves out the levels after the first that would make more ghosts than this.
 */
export function findGhosts(
  { communicator, layout }: Member,
  A: CsrMatrix,
  depth: number,
  most: number = Infinity,
): Ghosts {
  const [seen, stored] = [new RowTable(), new RowTable()];
  let store = rowsAt(A, new Int32Array(0));
  const placesOf = (ghosts: Int32Array): Int32Array => ghosts.map((row) => stored.get(row));
  let count = 0;
  const isNew = (row: number): boolean => {
    if (layout.holds(row) || seen.get(row) >= 0) return false;
    seen.set(row, count++);
    return true;
  };
  const levels =
    depth > 0
      ? [
          neighbours(
            A,
            new Int32Array(A.rows).map((_, i) => i),
            isNew,
          ),
        ]
      : [];

  /** Adds levels for as long as their rows are here, and returns the rows that the next one needs. */
  const advance = (): Int32Array => {
    while (levels.length < depth && count <= most) {
      const last = levels[levels.length - 1];
      const missing = last.filter((row) => stored.get(row) < 0);
      if (missing.length > 0) return missing;
      const next = neighbours(store, placesOf(last), isNew);
      if (count <= most) levels.push(next);
    }
    return new Int32Array(0);
  };
  while (depth > 1) {
    const wanted = byOwner(layout, advance());
    const further = depth - levels.length - 1;
    const requests = communicator.deliver(
      wanted.map(({ rank, rows }) => {
        const values = new Float64Array(1 + rows.length).fill(further, 0, 1);
        values.set(rows, 1);
        return { rank, values };
      }),
    );
    if (!requests) break;
    const replies = communicator.deliver(
      requests.map(({ rank, values }) => ({
        rank,
        values: pack(closure(layout, A, values.subarray(1), values[0])),
      })),
    );
    const fetched = (replies ?? []).map(({ values }) => unpack(values, A));
    let place = store.rows;
    for (const { rows } of fetched) for (const row of rows) stored.set(row, place++);
    store = above(store, ...fetched.map((part) => part.A));
  }
  return { levels, rowsOf: (ghosts) => rowsAt(store, placesOf(ghosts)) };
}
