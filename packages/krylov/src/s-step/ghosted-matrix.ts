import { type CsrLike, partsOf } from "@orthoblock/core";
import { ghostLevels, type Partition } from "@orthoblock/sparse";

/**
 * A matrix cut into parts that can each take `depth` products after one exchange. The parts are
 * stacked, each with its own copy of its ghost rows, so no entry links one part to another.
 */
export interface GhostedMatrix {
  readonly depth: number;
  /** Block diagonal. The farthest ghosts are only read, so their rows are empty. */
  readonly stacked: CsrLike;
  /** For each stacked row, the row of A that it copies. */
  readonly source: Int32Array;
  /** For each row of A, its place in the part that owns it. */
  readonly home: Int32Array;
  /** The stacked rows that are ghosts. */
  readonly ghosts: Int32Array;
}

export function withGhosts(A: CsrLike, partition: Partition, depth: number): GhostedMatrix {
  const parts = ghostLevels(A, partition, depth);
  const rows = parts.reduce((sum, { order }) => sum + order.length, 0);
  const [source, indptr] = [new Int32Array(rows), new Int32Array(rows + 1)];
  const [home, place] = [new Int32Array(A.rows), new Int32Array(A.rows)];
  let row = 0;
  for (const { order, bounds } of parts) {
    const multiplied = bounds[depth] ?? order.length;
    for (const [k, i] of order.entries()) {
      source[row] = i;
      if (k < bounds[1]) home[i] = row;
      indptr[row + 1] = indptr[row] + (k < multiplied ? A.indptr[i + 1] - A.indptr[i] : 0);
      row++;
    }
  }

  const words = partsOf(A.field);
  const indices = new Int32Array(indptr[rows]);
  const data = new Float64Array(indices.length * words);
  row = 0;
  for (const { order } of parts) {
    for (const [k, i] of order.entries()) place[i] = row + k;
    for (const i of order) {
      for (let to = indptr[row], from = A.indptr[i]; to < indptr[row + 1]; to++, from++) {
        indices[to] = place[A.indices[from]];
        for (let w = 0; w < words; w++) data[to * words + w] = A.data[from * words + w];
      }
      row++;
    }
  }
  const stacked = { rows, cols: rows, field: A.field, indptr, indices, data };
  const ghosts = source.map((_, k) => k).filter((k) => home[source[k]] !== k);
  return { depth, stacked, source, home, ghosts };
}
