import type { CsrMatrix } from "@orthoblock/core";
import { RowBuilder } from "../matrix/row-builder.js";

/**
 * A with a stored zero wherever elimination fills in at a level up to `most`. Its own entries have
 * level 0, and eliminating (i, k) gives (i, j) the level of (i, k), plus that of (k, j), plus 1.
 */
export function withFill(A: CsrMatrix, most: number): CsrMatrix {
  const { rows, indptr, indices } = A;
  const filled = new RowBuilder(rows, A.field, 2 * indices.length);
  const upperLevels = new RowBuilder(rows, "real", indices.length);
  // The row's columns form a rising ring, which starts and ends at the extra node `rows`.
  const next = new Int32Array(rows + 1);
  const level = new Int32Array(rows);
  for (let i = 0; i < rows; i++) {
    let tail = rows;
    for (let p = indptr[i]; p < indptr[i + 1]; p++) {
      tail = next[tail] = indices[p];
      level[tail] = 0;
    }
    next[tail] = rows;

    for (let k = next[rows]; k < i; k = next[k]) {
      if (level[k] >= most) continue;
      for (let q = upperLevels.indptr[k], before = k; q < upperLevels.indptr[k + 1]; q++) {
        const j = upperLevels.indices[q];
        const reached = level[k] + upperLevels.data[q] + 1;
        if (reached > most) continue;
        while (next[before] < j) before = next[before];
        if (next[before] === j) {
          level[j] = Math.min(level[j], reached);
        } else {
          next[j] = next[before];
          next[before] = j;
          level[j] = reached;
        }
      }
    }

    for (let j = next[rows], p = indptr[i]; j < rows; j = next[j]) {
      if (level[j] === 0) filled.addFrom(j, A.data, p++);
      else filled.add(j, 0);
      if (j > i) upperLevels.add(j, level[j]);
    }
    filled.endRow();
    upperLevels.endRow();
  }
  return filled.finish();
}
