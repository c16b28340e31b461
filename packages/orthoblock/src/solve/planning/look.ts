// What the default solver learns of a sparse A, for about the cost of two products.
import { type CsrLike, type CsrMatrix, partsOf } from "@orthoblock/core";
import { asDoubles, asIndices } from "@orthoblock/kernels/internal";
import { blockSizeOf, reachOf, sampleOf } from "@orthoblock/multigrid/internal";

export interface Look {
  /** Hermitian with a positive diagonal, as far as a sample and a random sum can tell. */
  readonly mayBeDefinite: boolean;
  readonly hasDiagonal: boolean;
  /** The median row's entries off the diagonal, as a share of it. */
  readonly offDiagonal: number;
  /** Nearly all rows sum to less than zero, against their diagonal, as in a wave equation. */
  readonly isOscillatory: boolean;
  /** Whether neighbours share neighbours, as on a mesh. */
  readonly isLocal: boolean;
  readonly hasNodes: boolean;
}

const DISTINCT_ON_MESH: number = 0.65;
const ROUNDING: number = 1e-12;
/** A function that is called often is compiled whole, and runs faster than one long loop. */
const CHUNK: number = 512;

/** Adds Σ a_ij·w_ij for weights under which mirrored entries cancel, and Σ |a_ij| off the diagonal. */
function addMirrored(
  A: CsrMatrix,
  part: number,
  from: number,
  to: number,
  sums: Float64Array,
): void {
  const { indptr, indices, data } = A;
  const parts = partsOf(A.field);
  let [sum, size] = [0, 0];
  for (let i = from; i < to; i++) {
    for (let k = indptr[i], end = indptr[i + 1]; k < end; k++) {
      const j = indices[k];
      const weight = 1024 + (Math.imul(i + j, 0x9e3779b1) >>> 22);
      const term = data[k * parts + part] * (part === 1 || j > i ? weight : j < i ? -weight : 0);
      sum += term;
      size += Math.abs(term);
    }
  }
  sums[0] += sum;
  sums[1] += size;
}

function seemsHermitian(A: CsrMatrix): boolean {
  const sums = new Float64Array(2);
  for (let part = 0; part < partsOf(A.field); part++) {
    for (let i = 0; i < A.rows; i += CHUNK)
      addMirrored(A, part, i, Math.min(i + CHUNK, A.rows), sums);
  }
  return Math.abs(sums[0]) <= ROUNDING * sums[1];
}

interface Row {
  readonly diagonal: number;
  readonly isPositive: boolean;
  /** The moduli off the diagonal, and the real part of the row's sum, both over the diagonal. */
  readonly offDiagonal: number;
  readonly sum: number;
}

function rowOf({ indptr, indices, data, field }: CsrMatrix, i: number): Row {
  const isComplex = field === "complex";
  let [re, im, sumRe, sumIm, moduli] = [0, 0, 0, 0, 0];
  for (let k = indptr[i]; k < indptr[i + 1]; k++) {
    const [x, y] = isComplex ? [data[2 * k], data[2 * k + 1]] : [data[k], 0];
    [sumRe, sumIm] = [sumRe + x, sumIm + y];
    if (indices[k] === i) [re, im] = [re + x, im + y];
    else moduli += Math.abs(x) + Math.abs(y);
  }
  const diagonal = Math.hypot(re, im);
  const sum = (sumRe * (re / diagonal) + sumIm * (im / diagonal)) / diagonal;
  // An empty row tells nothing.
  if (diagonal + moduli === 0) return { diagonal: 1, isPositive: true, offDiagonal: 1, sum: 0 };
  return { diagonal, isPositive: re > 0, offDiagonal: moduli / diagonal, sum };
}

export function lookAt(given: CsrLike): Look {
  const [indptr, indices] = [given.indptr, given.indices].map(asIndices);
  const { rows: order, field } = given;
  const A = { rows: order, cols: order, indptr, indices, data: asDoubles(given.data), field };
  const rows = sampleOf(order).map((i) => rowOf(A, i));
  const shares = rows.map(({ offDiagonal }) => offDiagonal).sort((a, b) => a - b);
  return {
    mayBeDefinite: rows.every(({ isPositive }) => isPositive) && seemsHermitian(A),
    hasDiagonal: rows.every(({ diagonal }) => diagonal > 0),
    offDiagonal: shares[shares.length >> 1],
    isOscillatory: rows.filter(({ sum }) => sum < -1e-8).length > 0.8 * rows.length,
    isLocal: reachOf(A).distinct <= DISTINCT_ON_MESH,
    hasNodes: blockSizeOf(A) > 1,
  };
}
