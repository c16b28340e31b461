import type { CsrLike } from "@orthoblock/core";
import { checkCount, checkSquare } from "../check.js";
import { BreadthFirst } from "../graph/breadth-first.js";
import { type Groups, groupOf } from "../groups.js";
import { checkPartition, type Partition } from "./partition.js";

/** Empty groups that are listed past the last distance that can occur. */
const SPARE_GROUPS: number = 64;

/**
 * For each part, the rows by their distance from it along the edges i → j of stored entries aᵢⱼ.
 * Group 0 is the part, in its own order. Group d, for d up to `depth`, holds the ghost rows at
 * distance d in rising order, and may be empty. On the part, Aˢx needs x on groups 0 to s only.
 * No row is further away than A has rows, so `bounds` ends soon after that.
 */
export function ghostLevels(A: CsrLike, partition: Partition, depth: number): Groups[] {
  checkSquare(A, "a search for ghost rows");
  checkPartition(partition, A.rows);
  checkCount("depth", depth, 0);
  const search = new BreadthFirst(A);
  return Array.from({ length: partition.bounds.length - 1 }, (_, part) => {
    const found = search.levels(groupOf(partition, part), depth);
    const bounds = new Int32Array(Math.min(depth, A.rows + SPARE_GROUPS) + 2).fill(
      found.order.length,
    );
    bounds.set(found.bounds);
    const levels = { order: found.order.slice(), bounds };
    for (let level = 1; level + 1 < found.bounds.length; level++) groupOf(levels, level).sort();
    return levels;
  });
}

/**
 * Flags with 1 the underlap: the rows that another part reaches within `depth` edges. The distance
 * runs from the other part to the row, which matters when the pattern is not symmetric.
 *
 * @see Boman, Heroux, Hoemmen, Rajamanickam, Tomov and Yamazaki, "Domain decomposition
 *   preconditioners for communication-avoiding Krylov methods on distributed GPUs", 2014.
 * @internal
 */
export function underlapRows(A: CsrLike, partition: Partition, depth: number): Uint8Array {
  const flags = new Uint8Array(A.rows);
  for (const { order, bounds } of ghostLevels(A, partition, depth)) {
    for (const ghost of order.subarray(bounds[1])) flags[ghost] = 1;
  }
  return flags;
}
