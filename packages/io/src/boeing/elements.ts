import { allocateArray, partsOf } from "@orthoblock/core";
import type { Entries } from "../assemble/compress.js";
import { mirror, type Symmetry } from "../assemble/symmetry.js";
import type { Header } from "./header.js";

/** How many values the elements hold. With a symmetry, each stores its lower triangle. */
export function countElementValues(pointers: Float64Array, symmetry: Symmetry): number {
  let count = 0;
  for (let e = 1; e < pointers.length; e++) {
    const size = pointers[e] - pointers[e - 1];
    if (symmetry === "general") count += size * size;
    else count += (size * (size + (symmetry === "skew-symmetric" ? -1 : 1))) / 2;
  }
  return count;
}

/** The entries of all elements, column by column. With a symmetry, all go below the diagonal. */
export function elementEntries(
  { rows, cols, field, symmetry }: Header,
  pointers: Float64Array,
  indices: Int32Array,
  data: Float64Array,
): Entries {
  const parts = partsOf(field);
  const [row, col] = [0, 1].map(
    (): Int32Array => allocateArray(Int32Array, data.length / parts, "a sparse matrix"),
  );
  for (let e = 1, k = 0; e < pointers.length; e++) {
    const own = indices.subarray(pointers[e - 1] - 1, pointers[e] - 1);
    for (let j = 0; j < own.length; j++) {
      const first = symmetry === "general" ? 0 : j + (symmetry === "skew-symmetric" ? 1 : 0);
      for (let i = first; i < own.length; i++, k++) {
        const crosses = symmetry !== "general" && own[i] < own[j];
        [row[k], col[k]] = crosses ? [own[j], own[i]] : [own[i], own[j]];
        if (crosses) mirror(symmetry, parts, data, k, data, k);
      }
    }
  }
  return { rows, cols, field, row, col, data };
}
