import { checkNumbers, checkTall } from "../checks.js";
import { type Dense, entryOf, tabulate } from "./dense.js";
import { Draws } from "./draws.js";
import { multiplyRight, requireRoomForProducts } from "./products.js";

/** A row of ones, then ηI, then zeros. κ ≈ √cols/η. */
export function laeuchli(rows: number, cols: number, eta: number = 1e-10): Dense {
  checkTall(rows, cols, 1);
  checkNumbers({ eta });
  return tabulate(rows, cols, (i, j) => (i === 0 ? 1 : i === j + 1 ? eta : 0));
}

/**
 * (I + 1e-3·H₁)·M·H₂ for the Läuchli matrix M and square H₁, H₂ with U(−1, 1) entries, as in
 * Yamazaki, Tomov, Kurzak, Dongarra and Barlow.
 */
export function perturbedLaeuchli(
  rows: number,
  cols: number,
  eta: number = 1e-2,
  seed: number = 0,
): Dense {
  checkTall(rows, cols, 1);
  checkNumbers({ eta });
  requireRoomForProducts(rows, cols);
  const draws = new Draws(seed);
  // The other columns of H₁ meet only the zero rows of M.
  const H1 = draws.uniform(rows, cols + 1, -1, 1);
  const left = (i: number, j: number): number => (i === j ? 1 : 0) + 1e-3 * entryOf(H1, i, j);
  const X = tabulate(rows, cols, (i, j) => left(i, 0) + eta * left(i, j + 1));
  return multiplyRight(X, draws.uniform(cols, cols, -1, 1));
}
