import {
  type Block,
  factorByGram,
  float64,
  gram,
  householderQr,
  loadBlock,
  plainSpace,
  requireMemory,
  Small,
  type Space,
} from "@orthoblock/core";
import { wasmAvailable, wasmSpace } from "@orthoblock/kernels";
import type { Sequence } from "../spacing.js";
import { asSmall, type Dense, entryOf, tabulate } from "./dense.js";

/** Below this many multiplications plain JavaScript is fast, and rounds alike on every processor. */
const LEAST_TUNED_WORK: number = 2 ** 21;
/** Leaves room for the square factors in a WebAssembly memory of 4 GiB. */
const MOST_TUNED_BYTES: number = 2 ** 30;

/** Refuses, before any work is done, a product whose copies and square factors would not fit. */
export function requireRoomForProducts(rows: number, cols: number): void {
  const words = 2 * rows * cols + 6 * Math.min(rows, cols) ** 2;
  requireMemory(8 * words, `making a ${rows}×${cols} matrix`);
}

/** Runs `work` on a copy of X in a space, and copies that back if `work` gives a result. */
function update<T>(X: Dense, work: (space: Space, block: Block) => T): T {
  const tuned = X.rows * X.cols ** 2 >= LEAST_TUNED_WORK && X.data.byteLength <= MOST_TUNED_BYTES;
  const space = tuned && wasmAvailable() ? wasmSpace(X.rows) : plainSpace(X.rows);
  try {
    const block = loadBlock(space, X);
    const result = work(space, block);
    if (result) space.read(block, X.data);
    return result;
  } finally {
    space.close();
  }
}

/** X ← X·C for a square C. */
export function multiplyRight(X: Dense, C: Dense): Dense {
  return update(X, (space, block) => {
    space.multiplyRight(block, asSmall(C));
    return X;
  });
}

/** diag(factor)·Vᵀ */
export function scaledTranspose(factor: Sequence, V: Dense): Dense {
  const factors = Float64Array.from({ length: V.cols }, (_, i) => factor(i));
  return tabulate(V.cols, V.rows, (i, j) => factors[i] * entryOf(V, j, i));
}

/** Q ← Q·diag(eigenvalue)·Qᵀ for a square Q, symmetric to the last bit. */
export function toSymmetric(Q: Dense, eigenvalue: Sequence): Dense {
  const { rows: n, data } = multiplyRight(Q, scaledTranspose(eigenvalue, Q));
  for (let j = 0; j < n; j++) for (let i = 0; i < j; i++) data[j + i * n] = data[i + j * n];
  return Q;
}

/** The R of Cholesky QR run twice, unless the first pass left too much for the second to repair. */
function choleskyTwice(space: Space, X: Block): Small | undefined {
  const first = factorByGram(space, X, ...space.reduce(gram(X)));
  if (first.accepted < X.cols) return undefined;
  const [G] = space.reduce(gram(X));
  if (!(G.minus(Small.identity(float64, X.cols)).norm() < 0.5)) return undefined;
  return factorByGram(space, X, G).R.times(first.R);
}

/**
 * Overwrites X with its Q factor and returns R. A tall Gaussian matrix is well conditioned, so
 * Cholesky QR serves; a square one is now and then nearly singular, and needs Householder QR.
 */
export function orthonormalize(X: Dense): Dense {
  const quickly = update(X, choleskyTwice);
  if (quickly) return quickly.toDense();
  const { Q, R } = householderQr(asSmall(X));
  Q.writeTo(X.data);
  return R.toDense();
}
