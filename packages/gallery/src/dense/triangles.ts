import { InputError } from "@orthoblock/core";
import { checkCounts, checkNumbers, checkTall } from "../checks.js";
import { type Dense, type Entry, tabulate } from "./dense.js";
import { Draws } from "./draws.js";
import { multiplyRight, orthonormalize, requireRoomForProducts } from "./products.js";

function upperTriangle(size: number, diagonal: Entry, above: Entry): Dense {
  checkCounts({ size });
  return tabulate(size, size, (i, j) => (i > j ? 0 : i === j ? diagonal(i, j) : above(i, j)));
}

function rotatedTriangle(size: number, diagonal: number, above: Entry, seed: number): Dense {
  checkCounts({ size });
  const V = new Draws(seed).orthonormal(size, size);
  return multiplyRight(
    V,
    upperTriangle(size, () => diagonal, above),
  );
}

/** Giraud and Langou's A(n, α) = VT: V random orthogonal, T with α on its diagonal and 1 above. */
export function rotatedBidiagonal(size: number, alpha: number, seed: number = 0): Dense {
  checkNumbers({ alpha });
  return rotatedTriangle(size, alpha, (i, j) => (j === i + 1 ? 1 : 0), seed);
}

/** Giraud and Langou's B(n, α) = VT: T unit upper triangular, with t_ij = −α/√(j − 1). */
export function rotatedDominant(size: number, alpha: number, seed: number = 0): Dense {
  checkNumbers({ alpha });
  return rotatedTriangle(size, 1, (_, j) => -alpha / Math.sqrt(j), seed);
}

/** A Gaussian matrix whose R has its diagonal entry ⌊cols/2⌋ set to ρ, as in Ballard and others. */
export function smallPivot(rows: number, cols: number, rho: number, seed: number = 0): Dense {
  checkTall(rows, cols);
  checkCounts({ cols }, 2);
  checkNumbers({ rho });
  requireRoomForProducts(rows, cols);
  const Q = new Draws(seed).gaussian(rows, cols);
  const R = orthonormalize(Q);
  R.data[(Math.floor(cols / 2) - 1) * (cols + 1)] = rho;
  return multiplyRight(Q, R);
}

/** Upper triangular, with 1/√j on the diagonal and −1/√j above it. */
export function golubKlemaStewart(size: number): Dense {
  const weight: Entry = (_, j) => 1 / Math.sqrt(j + 1);
  return upperTriangle(size, weight, (i, j) => -weight(i, j));
}

/** Kahan's triangle, which column pivoting leaves as it is although it is nearly singular. */
export function kahan(size: number, theta: number = 1.2): Dense {
  if (!(theta > 0 && theta < Math.PI)) {
    throw new InputError(`theta must lie between 0 and π, got ${theta}`);
  }
  const power: Entry = (i) => Math.sin(theta) ** i;
  return upperTriangle(size, power, (i, j) => -Math.cos(theta) * power(i, j));
}
