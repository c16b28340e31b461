import { type CsrMatrix, partsOf, requireMemory } from "@orthoblock/core";
import { FormatError, place } from "../errors.js";
import { findNonFinite } from "../finite.js";
import { MAX_COUNT } from "../format.js";
import { grow } from "../grow.js";
import { compress, type Entries } from "./compress.js";
import { checkSizes } from "./dense.js";
import { mirror, type Symmetry } from "./symmetry.js";

/** Empty rows and columns cost memory too, so a file of a few bytes could take gigabytes. */
const MAX_EMPTY: number = 2 ** 25;

/**
 * Refuses a declared sparse matrix that is beyond the limits, before anything is allocated.
 *
 * @param share - How much of it is kept.
 */
export function checkSparseSize(
  rows: number,
  cols: number,
  entries: number,
  parts: number,
  share: number = 1,
): void {
  checkSizes(rows, cols);
  const [longer, lines] = rows >= cols ? [rows, "rows"] : [cols, "columns"];
  if (longer - entries > MAX_EMPTY) {
    throw new FormatError(`more than ${MAX_EMPTY} of the ${longer} ${lines} would be empty`);
  }
  const what = `the declared ${rows}×${cols} matrix of ${entries} entries`;
  requireMemory(4 * rows + share * entries * (12 + 8 * parts), what);
}

/** An entry listed on both sides of the diagonal could mean one value or the sum of two. */
function refuseMirroredPairs(listed: Entries, count: number, symmetry: Symmetry): void {
  const { row, col } = listed;
  // A place that is listed on both sides gets both parts of this complex number.
  const sides = new Float64Array(2 * count);
  const [high, low] = [row.slice(0, count), col.slice(0, count)];
  for (let k = 0; k < count; k++) {
    sides[2 * k + (row[k] < col[k] ? 1 : 0)] = 1;
    if (row[k] < col[k]) [high[k], low[k]] = [col[k], row[k]];
  }
  const { indptr, indices, data } = compress({
    ...listed,
    field: "complex",
    row: high,
    col: low,
    data: sides,
  });
  const k = indices.findIndex((_: number, k: number): boolean => data[2 * k] * data[2 * k + 1] > 0);
  if (k < 0) return;
  const [i, j] = [indptr.findIndex((start: number): boolean => start > k) - 1, indices[k]];
  throw new FormatError(
    `a ${symmetry} file lists both ${place(i, j)} and ${place(j, i)}; ` +
      "keep one triangle, or declare the matrix general",
  );
}

function withMirrored(listed: Entries, count: number, symmetry: Symmetry): [Entries, number] {
  let [above, below] = [0, 0];
  for (let k = 0; k < count; k++) {
    if (listed.row[k] < listed.col[k]) above++;
    if (listed.row[k] > listed.col[k]) below++;
  }
  if (above > 0 && below > 0) refuseMirroredPairs(listed, count, symmetry);
  const total = count + above + below;
  if (total > MAX_COUNT) {
    throw new FormatError(`both triangles have ${total} entries, and the limit is ${MAX_COUNT}`);
  }
  const parts = partsOf(listed.field);
  const [row, col] = [grow(listed.row, total, total), grow(listed.col, total, total)];
  const data = grow(listed.data, total * parts, total * parts);
  for (let k = 0, to = count; k < count; k++) {
    if (row[k] === col[k]) continue;
    row[to] = col[k];
    col[to] = row[k];
    mirror(symmetry, parts, data, k, data, to++);
  }
  return [{ ...listed, row, col, data }, total];
}

/** The matrix of the first `count` entries, which are one triangle if there is a symmetry. */
export function assembleSparse(listed: Entries, count: number, symmetry: Symmetry): CsrMatrix {
  const [all, total] =
    symmetry === "general" ? [listed, count] : withMirrored(listed, count, symmetry);
  const A = compress({
    ...all,
    row: all.row.subarray(0, total),
    col: all.col.subarray(0, total),
    data: all.data.subarray(0, total * partsOf(all.field)),
  });
  const fault = findNonFinite(A);
  if (!fault) return A;
  const summed = A.indices.length < total ? " once its duplicates are summed" : "";
  throw new FormatError(`${fault}${summed}; entries must be finite`);
}
