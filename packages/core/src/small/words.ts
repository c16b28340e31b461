import { allocateArray } from "../memory.js";

const SLAB_WORDS: number = 8192;
const MOST_SHARED_WORDS: number = SLAB_WORDS / 8;
/** Engines keep arrays this short on their own heap, which is faster still. */
const MOST_INLINE_WORDS: number = 8;

let slab: ArrayBuffer | undefined;
let used: number = 0;

/**
 * Zeroed storage for a small matrix. A buffer of its own would cost more than the arithmetic on it,
 * so short arrays are cut from a slab. No part is handed out twice, and none reaches a user's result.
 */
export function newWords(count: number): Float64Array {
  if (count <= MOST_INLINE_WORDS) return new Float64Array(count);
  if (count > MOST_SHARED_WORDS) return allocateArray(Float64Array, count, "a dense matrix");
  if (!slab || used + count > SLAB_WORDS) [slab, used] = [new ArrayBuffer(8 * SLAB_WORDS), 0];
  used += count;
  return new Float64Array(slab, 8 * (used - count), count);
}
