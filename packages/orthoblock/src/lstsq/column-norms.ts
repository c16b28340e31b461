import { type CsrLike, partsOf, type Space } from "@orthoblock/core";
import { spreadOf } from "../ranks.js";

/** A function that is called often is compiled whole, and runs faster than one long loop. */
const CHUNK: number = 4096;
/** A sum of squares within this factor of 1 has lost nothing to the ends of the range. */
const SAFE_SQUARES: number = 1e280;

function addSquares(
  { indices, data }: CsrLike,
  sums: Float64Array,
  from: number,
  to: number,
): void {
  for (let k = from; k < to; k++) sums[indices[k]] += data[k] * data[k];
}

function ownNorms(A: CsrLike): Float64Array {
  const { cols, indices, data } = A;
  const [parts, sums] = [partsOf(A.field), new Float64Array(cols)];
  for (let k = 0; parts === 1 && k < data.length; k += CHUNK)
    addSquares(A, sums, k, Math.min(k + CHUNK, data.length));
  for (let k = 0; parts === 2 && k < data.length; k++) sums[indices[k >> 1]] += data[k] * data[k];
  const isSafe = (sum: number): boolean => sum <= SAFE_SQUARES && sum * SAFE_SQUARES >= 1;
  const norms = sums.map((sum) => (isSafe(sum) ? Math.sqrt(sum) : 0));
  if (!norms.includes(0)) return norms;
  for (let k = 0; k < data.length; k++) {
    const j = indices[parts === 1 ? k : k >> 1];
    if (!isSafe(sums[j])) norms[j] = Math.hypot(norms[j], data[k]);
  }
  return norms;
}

/** The norms of the columns of [A; damping·I], over the rows of all ranks. Duplicates count apart. */
export function columnNorms(space: Space, A: CsrLike, damping: number): Float64Array {
  const own = ownNorms(A);
  const all = spreadOf(space)?.ranks.gather(own) ?? own;
  if (all === own && damping === 0) return own;
  const norms = new Float64Array(A.cols).fill(damping);
  for (let k = 0; k < all.length; k++) norms[k % A.cols] = Math.hypot(norms[k % A.cols], all[k]);
  return norms;
}
