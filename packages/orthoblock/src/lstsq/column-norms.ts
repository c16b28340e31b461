import { type CsrLike, partsOf, type Space } from "@orthoblock/core";
import { asDoubles, asIndices, kernelsOf } from "@orthoblock/kernels/internal";
import { spreadOf } from "../ranks.js";

/** WebAssembly copies this many entries in at a time. */
const CHUNK: number = 2 ** 21;
/** Multiply-adds that take as long as one entry. */
const COST: number = 8;
/** A sum of squares within this factor of 1 has lost nothing to the ends of the range. */
const SAFE_SQUARES: number = 1e280;

/** The sums over two halves of the entries, one after the other. */
function halfSums(local: Space, A: CsrLike): Float64Array {
  const { machine, threads } = kernelsOf(local);
  const [planes, sums] = [partsOf(A.field), new Float64Array(2 * A.cols)];
  const [allIndices, allValues] = [asIndices(A.indices), asDoubles(A.data)];
  for (let k = 0; k < allIndices.length; k += CHUNK) {
    const indices = allIndices.subarray(k, k + CHUNK);
    const values = allValues.subarray(planes * k, planes * (k + CHUNK));
    const sharing = machine.threadsFor(COST * indices.length, threads);
    machine.call("addColumnSquares", { planes, indices, values, sums }, sharing);
  }
  return sums;
}

function ownNorms(local: Space, A: CsrLike): Float64Array {
  const { cols, indices, data } = A;
  const [sums, norms, doubtful] = [
    halfSums(local, A),
    new Float64Array(cols),
    new Uint8Array(cols),
  ];
  for (let j = 0; j < cols; j++) {
    const sum = sums[j] + sums[cols + j];
    if (sum <= SAFE_SQUARES && sum * SAFE_SQUARES >= 1) norms[j] = Math.sqrt(sum);
    else doubtful[j] = 1;
  }
  const shift = partsOf(A.field) - 1;
  for (let k = doubtful.includes(1) ? 0 : data.length; k < data.length; k++) {
    const j = indices[k >> shift];
    if (doubtful[j]) norms[j] = Math.hypot(norms[j], data[k]);
  }
  return norms;
}

/** The norms of the columns of [A; damping·I], over the rows of all ranks. Duplicates count apart. */
export function columnNorms(space: Space, A: CsrLike, damping: number): Float64Array {
  const own = space.withLocal(0, (local) => ownNorms(local, A));
  const all = spreadOf(space)?.ranks.gather(own) ?? own;
  if (all === own && damping === 0) return own;
  const norms = new Float64Array(A.cols).fill(damping);
  for (let k = 0; k < all.length; k++) norms[k % A.cols] = Math.hypot(norms[k % A.cols], all[k]);
  return norms;
}
