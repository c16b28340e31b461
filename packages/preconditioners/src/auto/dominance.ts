import type { CsrMatrix } from "@orthoblock/core";
import { entriesOf } from "../matrix/entries.js";

/** Rows that sum to zero on paper rarely do after assembly. */
const MARGIN: number = 1 + 1e-6;

/** Whether A is weakly diagonally dominant, by rows or by columns. Incomplete LU is then stable. */
export function isDominant({ rows, indptr, indices, data, field }: CsrMatrix): boolean {
  const entries = entriesOf(field);
  const columnExcess = new Float64Array(rows);
  let byRows = true;
  for (let i = 0; i < rows; i++) {
    let rowExcess = 0;
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      const excess = (indices[k] === i ? -MARGIN : 1) * entries.size(data, k);
      rowExcess += excess;
      columnExcess[indices[k]] += excess;
    }
    byRows &&= rowExcess <= 0;
  }
  return byRows || columnExcess.every((excess) => excess <= 0);
}
