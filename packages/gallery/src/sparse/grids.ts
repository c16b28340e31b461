import { type CsrMatrix, Random } from "@orthoblock/core";
import { checkCounts, checkNumbers } from "../checks.js";
import { stencilMatrix } from "./stencil.js";

/** The Kronecker sum of tridiag(−1 − convection, 2, −1 + convection), plus (real + i·imaginary)·I. */
function star(
  size: number,
  dimensions: number,
  convection: number,
  real: number,
  imaginary?: number,
): CsrMatrix {
  return stencilMatrix(size, dimensions, (offset) => {
    const steps = offset.filter((step) => step !== 0);
    if (steps.length === 0) return [2 * dimensions + real, imaginary];
    return steps.length === 1 ? [-1 + steps[0] * convection] : undefined;
  });
}

/**
 * Convection-diffusion by central differences on a grid of `size` points along each axis: the
 * Kronecker sum of tridiag(−1 − convection, 2, −1 + convection), plus shift·I. Its eigenvalues are
 * complex once convection exceeds 1.
 */
export function convectionDiffusion(
  size: number,
  dimensions: number = 3,
  convection: number = 0.2,
  shift: number = 0,
): CsrMatrix {
  checkNumbers({ convection, shift });
  return star(size, dimensions, convection, shift);
}

/** The Kronecker sum of tridiag(−1, 2, −1), plus shift·I. */
export function laplacian(size: number, dimensions: number = 2, shift: number = 0): CsrMatrix {
  return convectionDiffusion(size, dimensions, 0, shift);
}

/** The Laplacian minus (waveNumber² − i·damping)·I, which is complex symmetric and indefinite. */
export function helmholtz(
  size: number,
  dimensions: number = 2,
  waveNumber: number = 1,
  damping: number = 0.5,
): CsrMatrix {
  checkNumbers({ "wave-number": waveNumber, damping });
  return star(size, dimensions, 0, -(waveNumber ** 2), damping);
}

/** The real Helmholtz matrix, symmetric and indefinite, whose waves are `pointsPerWave` points long. */
export function undampedHelmholtz(
  size: number,
  dimensions: number = 2,
  pointsPerWave: number = 20,
): CsrMatrix {
  checkNumbers({ "points-per-wave": pointsPerWave }, 2);
  return laplacian(size, dimensions, -(((2 * Math.PI) / pointsPerWave) ** 2));
}

/** The two-dimensional Laplacian with each row times 10^U(−decades, decades). */
export function badlyScaledLaplacian(
  size: number,
  decades: number = 3,
  seed: number = 0,
): CsrMatrix {
  checkCounts({ decades }, 0, 300);
  const random = new Random(seed, 1);
  const A = laplacian(size, 2);
  for (let i = 0; i < A.rows; i++) {
    const factor = 10 ** (decades * (2 * random.uniform(i) - 1));
    for (let p = A.indptr[i]; p < A.indptr[i + 1]; p++) A.data[p] *= factor;
  }
  return A;
}

/**
 * −div(T∇u) by trilinear elements on size³ interior nodes, T being I plus α at (1, 3) and (3, 1), as
 * in Boman and others: K⊗M⊗M + M⊗K⊗M + M⊗M⊗K − 2α·G⊗M⊗G.
 */
export function anisotropicDiffusion(size: number, alpha: number): CsrMatrix {
  checkNumbers({ alpha });
  const K = (step: number): number => (step === 0 ? 2 : -1);
  // 6M, in whole numbers so that the weights that cancel are exactly zero.
  const M = (step: number): number => (step === 0 ? 4 : 1);
  return stencilMatrix(size, 3, ([x, y, z]) => {
    const isotropic = K(x) * M(y) * M(z) + M(x) * K(y) * M(z) + M(x) * M(y) * K(z);
    const weight = isotropic / 36 - (alpha * x * M(y) * z) / 12;
    return weight === 0 ? undefined : [weight];
  });
}
