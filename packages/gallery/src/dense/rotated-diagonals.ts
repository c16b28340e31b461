import { allocateArray } from "@orthoblock/core";
import { checkCounts, checkNumbers } from "../checks.js";
import { geometrically } from "../spacing.js";
import { simonciniEigenvalue } from "../sparse/diagonals.js";
import { multiply, ones } from "../vectors.js";
import { type Dense, tabulate } from "./dense.js";
import { Draws } from "./draws.js";
import { requireRoomForProducts, toSymmetric } from "./products.js";

/** Q·A·Qᵀ for Simoncini's matrix A and a random orthogonal Q. */
export function rotatedSimoncini(size: number = 100, seed: number = 0): Dense {
  checkCounts({ size });
  return toSymmetric(new Draws(seed).orthonormal(size, size), simonciniEigenvalue);
}

/** Q·ones/√size, with the Q of `rotatedSimoncini`. */
export function rotatedSimonciniRhs(size: number = 100, seed: number = 0): Float64Array {
  checkCounts({ size });
  return multiply(new Draws(seed).orthonormal(size, size), ones(size, 1 / Math.sqrt(size)));
}

/** Yan's complex FᴴBF: F is the unitary DFT, B diagonal and spaced logarithmically from 1/κ to 1. */
export function fourierRotated(size: number, kappa: number = 1e3): Dense {
  checkCounts({ size });
  checkNumbers({ kappa }, 1);
  const data = allocateArray(Float64Array, 2 * size ** 2, `a complex ${size}×${size} matrix`);
  const eigenvalue = geometrically(1 / kappa, 1, size);
  const weights = Float64Array.from({ length: size }, (_, k) => eigenvalue(k) / size);
  // The matrix is circulant and Hermitian, so half of its first column determines it.
  for (let i = 0; 2 * i <= size; i++) {
    let [re, im] = [0, 0];
    for (let k = 0; k < size; k++) {
      const angle = (2 * Math.PI * ((i * k) % size)) / size;
      re += weights[k] * Math.cos(angle);
      im += weights[k] * Math.sin(angle);
    }
    const mirror = (size - i) % size;
    data.set([re, -im], 2 * mirror);
    data.set([re, mirror === i ? 0 : im], 2 * i);
  }
  for (let j = 1; j < size; j++) {
    data.copyWithin(2 * (j * size + j), 0, 2 * (size - j));
    data.copyWithin(2 * j * size, 2 * (size - j), 2 * size);
  }
  return { rows: size, cols: size, data, field: "complex" };
}

/** A real stand-in for `fourierRotated`: CᵀBC, with the orthonormal DCT-II for C. */
export function cosineRotated(size: number, kappa: number = 1e3): Dense {
  checkCounts({ size });
  checkNumbers({ kappa }, 1);
  requireRoomForProducts(size, size);
  const cosines = tabulate(size, size, (i, k) => {
    const angle = (Math.PI * (((2 * i + 1) * k) % (4 * size))) / (2 * size);
    return Math.sqrt((k === 0 ? 1 : 2) / size) * Math.cos(angle);
  });
  return toSymmetric(cosines, geometrically(1 / kappa, 1, size));
}
