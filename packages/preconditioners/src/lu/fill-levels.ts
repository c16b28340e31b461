import { type CsrMatrix, InputError } from "@orthoblock/core";
import { RowBuilder } from "../matrix/row-builder.js";
import { ColumnQueue } from "./column-queue.js";

/** One pivot may fill in so many entries for each of A, or so many in all if that is more. */
const LARGEST_BLOCK = { perEntry: 10, base: 2e6 } as const;

/** For each column, its entries below the diagonal. */
function countsBelow({ rows, indptr, indices }: CsrMatrix): Int32Array {
  const counts = new Int32Array(rows);
  for (let i = 0; i < rows; i++) {
    for (let p = indptr[i]; p < indptr[i + 1] && indices[p] < i; p++) counts[indices[p]]++;
  }
  return counts;
}

/** A dense row and column fill the whole block that they span, which takes cubic time to factor. */
function checkBlock(A: CsrMatrix, most: number, row: number, below: number, right: number): void {
  const { perEntry, base } = LARGEST_BLOCK;
  if (below * right <= Math.max(perEntry * A.indices.length, base)) return;
  throw new InputError(
    `ilu${most} would fill a dense ${below}×${right} block, because row and column ${row + 1} ` +
      `(counting from 1) are dense; put them last, as rcm-ilu${most} does, or use ilu0`,
  );
}

/**
 * A with a stored zero wherever elimination fills in at a level up to `most`. Its own entries have
 * level 0, and eliminating (i, k) gives (i, j) the level of (i, k), plus that of (k, j), plus 1.
 */
export function withFill(A: CsrMatrix, most: number): CsrMatrix {
  const { rows, indptr, indices } = A;
  const filled = new RowBuilder(rows, A.field, 2 * indices.length);
  // Only the entries of U that can cause more fill.
  const upperLevels = new RowBuilder(rows, "real", indices.length);
  const below = countsBelow(A);
  const pending = new ColumnQueue(rows);
  const [level, lastUsedIn] = [new Int32Array(rows), new Int32Array(rows).fill(-1)];
  const reach = (i: number, j: number, reached: number): void => {
    if (lastUsedIn[j] !== i) pending.push(j);
    else if (level[j] <= reached) return;
    lastUsedIn[j] = i;
    level[j] = reached;
  };
  for (let i = 0; i < rows; i++) {
    for (let p = indptr[i]; p < indptr[i + 1]; p++) reach(i, indices[p], 0);
    for (let p = indptr[i]; pending.size > 0; ) {
      const k = pending.pop();
      if (level[k] === 0) filled.addFrom(k, A.data, p++);
      else filled.add(k, 0);
      if (level[k] >= most || k === i) continue;
      if (k > i) {
        upperLevels.add(k, level[k]);
        continue;
      }
      for (let q = upperLevels.indptr[k]; q < upperLevels.indptr[k + 1]; q++) {
        const reached = level[k] + upperLevels.data[q] + 1;
        if (reached <= most) reach(i, upperLevels.indices[q], reached);
      }
    }
    checkBlock(A, most, i, below[i], upperLevels.count - upperLevels.indptr[i]);
    filled.endRow();
    upperLevels.endRow();
  }
  return filled.finish();
}
