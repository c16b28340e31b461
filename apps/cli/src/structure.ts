import { allocateArray, type CsrMatrix, isCsr, type Matrix, partsOf } from "@orthoblock/core";
import { sorted } from "@orthoblock/sparse";
import type { Value } from "./output.js";

type Results = Record<string, Value>;

/** `at` is where the entry starts in `data`. */
type Visit = (i: number, j: number, at: number) => void;

/** Stored zeros do not count. */
export function forEachNonzero(A: Matrix, visit: Visit): void {
  const { rows, data } = A;
  const parts = partsOf(A.field);
  const sparse = isCsr(A) ? A : undefined;
  for (let k = 0, at = 0, i = 0; at < data.length; k++, at += parts) {
    if (data[at] === 0 && data[at + parts - 1] === 0) continue;
    while (sparse && sparse.indptr[i + 1] <= k) i++;
    if (sparse) visit(i, sparse.indices[k], at);
    else visit(k % rows, Math.floor(k / rows), at);
  }
}

export function sizeOf(A: Matrix): Results {
  const { rows, cols, field = "real" } = A;
  let nonzeros = 0;
  forEachNonzero(A, () => nonzeros++);
  return { rows, cols, nonzeros, field, storage: isCsr(A) ? "sparse" : "dense" };
}

/** Which stored entry of a matrix with sorted rows is (i, j), or −1. */
function findEntry({ indptr, indices }: CsrMatrix, i: number, j: number): number {
  let low = indptr[i];
  for (let high = indptr[i + 1]; low < high; ) {
    const middle = (low + high) >>> 1;
    if (indices[middle] < j) low = middle + 1;
    else high = middle;
  }
  return low < indptr[i + 1] && indices[low] === j ? low : -1;
}

/** Exact symmetries, and the share of the nonzeros off the diagonal whose mirror is a nonzero too. */
export function symmetryOf(matrix: Matrix): Results {
  if (matrix.rows !== matrix.cols) return { symmetry: "not square", patternSymmetry: null };
  const A = isCsr(matrix) ? sorted(matrix) : matrix;
  const { data, rows } = A;
  const parts = partsOf(A.field);
  const holds = { symmetric: true, hermitian: true, "skew-symmetric": true };
  let [offDiagonal, matched] = [0, 0];
  forEachNonzero(A, (i, j, at) => {
    const mirror = parts * (isCsr(A) ? findEntry(A, j, i) : j + i * rows);
    const re = mirror < 0 ? 0 : data[mirror];
    const im = mirror < 0 || parts === 1 ? 0 : data[mirror + 1];
    const ownIm = parts === 1 ? 0 : data[at + 1];
    holds.symmetric &&= re === data[at] && im === ownIm;
    holds.hermitian &&= re === data[at] && im === -ownIm;
    holds["skew-symmetric"] &&= re === -data[at] && im === -ownIm;
    if (i !== j) offDiagonal++;
    if (i !== j && (re !== 0 || im !== 0)) matched++;
  });
  const symmetry = Object.entries(holds).find(([, isTrue]) => isTrue)?.[0] ?? "unsymmetric";
  return { symmetry, patternSymmetry: offDiagonal > 0 ? matched / offDiagonal : 1 };
}

export function bandOf(A: Matrix): Results {
  let [lowerBandwidth, upperBandwidth, zeroDiagonals] = [0, 0, Math.min(A.rows, A.cols)];
  forEachNonzero(A, (i, j) => {
    lowerBandwidth = Math.max(lowerBandwidth, i - j);
    upperBandwidth = Math.max(upperBandwidth, j - i);
    if (i === j) zeroDiagonals--;
  });
  return { lowerBandwidth, upperBandwidth, zeroDiagonals };
}

/** The range of the magnitudes, and by what factor the largest entries of rows and of columns differ. */
export function scalingOf(A: Matrix): Results {
  const { rows, cols, data, field } = A;
  const [byRow, byCol] = [rows, cols].map((length) =>
    allocateArray(Float64Array, data.length > 0 ? length : 0, "the scaling"),
  );
  let [smallest, largest] = [Number.POSITIVE_INFINITY, 0];
  forEachNonzero(A, (i, j, at) => {
    const size = field === "complex" ? Math.hypot(data[at], data[at + 1]) : Math.abs(data[at]);
    byRow[i] = Math.max(byRow[i], size);
    byCol[j] = Math.max(byCol[j], size);
    smallest = Math.min(smallest, size);
    largest = Math.max(largest, size);
  });
  const filled = (sizes: Float64Array): number =>
    sizes.reduce((count, size) => count + (size > 0 ? 1 : 0), 0);
  const spread = (sizes: Float64Array): number =>
    largest / sizes.reduce((least, size) => (size > 0 && size < least ? size : least), largest);
  const unlessZero = (value: number): Value => (largest > 0 ? value : null);
  return {
    zeroRows: rows - filled(byRow),
    zeroColumns: cols - filled(byCol),
    smallestEntry: unlessZero(smallest),
    largestEntry: unlessZero(largest),
    rowScaling: unlessZero(spread(byRow)),
    columnScaling: unlessZero(spread(byCol)),
  };
}
