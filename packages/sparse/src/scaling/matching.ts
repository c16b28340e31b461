import type { CsrLike, CsrMatrix } from "@orthoblock/core";
import { checkSquare } from "../check.js";
import { Assignment, UNMATCHED } from "./assignment.js";
import { magnitudes, type Scaling } from "./scaling.js";

export interface Matching {
  /** Column `colOrder[i]` of A is matched to row i. Rows left over get the columns left over. */
  readonly colOrder: Int32Array;
  /** The rows that are matched to a nonzero: fewer than all if A is structurally singular. */
  readonly structuralRank: number;
  /**
   * Of A before it is permuted. It leaves no entry above 1 in modulus and, at full rank, the matched
   * ones at 1. Absent if float64 cannot hold it: along a chain of rows it may grow exponentially.
   */
  readonly scaling?: Scaling;
}

const LARGEST_LOG: number = Math.log(2 ** 1000);

/** Turns magnitudes into the costs log(largest in the row) − log|aᵢⱼ|; returns the first terms. */
function toCosts({ rows, indptr, data }: CsrMatrix): Float64Array {
  const logLargest = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    let largest = 0;
    for (let k = indptr[i]; k < indptr[i + 1]; k++) largest = Math.max(largest, data[k]);
    logLargest[i] = largest > 0 ? Math.log(largest) : 0;
    for (let k = indptr[i]; k < indptr[i + 1]; k++) data[k] = logLargest[i] - Math.log(data[k]);
  }
  return logLargest;
}

function scalingOf(rowLogs: Float64Array, colLogs: Float64Array): Scaling | undefined {
  let [least, most] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let i = 0; i < rowLogs.length; i++) {
    least = Math.min(least, rowLogs[i], -colLogs[i]);
    most = Math.max(most, rowLogs[i], -colLogs[i]);
  }
  if (most - least > 2 * LARGEST_LOG) return undefined;
  // A factor may pass from the rows to the columns; this one centres both in the range.
  const shift = (least + most) / 2;
  return {
    rowScale: rowLogs.map((log) => Math.exp(log - shift)),
    colScale: colLogs.map((log) => Math.exp(log + shift)),
  };
}

/**
 * The order of columns that maximizes the modulus of the diagonal's product, with its scaling.
 *
 * @see Duff and Koster, "On algorithms for permuting large entries to the diagonal of a sparse
 *   matrix", 2001.
 */
export function maximumProductMatching(A: CsrLike): Matching {
  checkSquare(A, "a matching");
  const costs = magnitudes(A);
  const logLargest = toCosts(costs);
  const { columnOf, rowOf, u, v } = new Assignment(costs);

  let structuralRank = A.rows;
  for (let i = 0, free = 0; i < A.rows; i++) {
    if (columnOf[i] !== UNMATCHED) continue;
    while (rowOf[free] !== UNMATCHED) free++;
    columnOf[i] = free++;
    structuralRank--;
  }
  const rowLogs = u.map((dual, i) => dual - logLargest[i]);
  return { colOrder: columnOf, structuralRank, scaling: scalingOf(rowLogs, v) };
}
