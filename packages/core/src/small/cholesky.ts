import { type DenseKernels, kernelsFor } from "./dense-kernels.js";
import type { Small } from "./small.js";
import { forwardSubstitute } from "./triangular.js";

function onKernels(kernels: DenseKernels, G: Small): { R: Small; accepted: number } {
  const { cols: n, arithmetic } = G;
  const R = G.resized(n, n);
  const accepted = kernels.cholesky(R);
  for (let j = 0; j < n; j++) {
    const kept = j < accepted ? j + 1 : j === accepted ? j : 0;
    R.data.fill(0, (j * n + kept) * arithmetic.words, (j + 1) * n * arithmetic.words);
  }
  return { R, accepted };
}

/**
 * The upper triangular R with RᴴR = G, from the upper triangle of G.
 *
 * It stops at the first pivot that is not positive and finite. `accepted` is then that column,
 * which is filled in above the diagonal only; later columns are zero.
 */
export function cholesky(G: Small): { R: Small; accepted: number } {
  const { arithmetic, cols: n } = G;
  const kernels = kernelsFor((n * n * n) / 6, G);
  if (kernels) return onKernels(kernels, G);
  const R = G.zeros(n, n);
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < j; i++) R.set(i, j, G.get(i, j));
    forwardSubstitute(R, R, j, j);
    const pivot = arithmetic.subtract(G.get(j, j), arithmetic.dot(j, R.data, j * n, R.data, j * n));
    const size = arithmetic.real(pivot);
    if (!(size > 0 && Number.isFinite(size))) return { R, accepted: j };
    R.set(j, j, arithmetic.sqrt(pivot));
  }
  return { R, accepted: n };
}
