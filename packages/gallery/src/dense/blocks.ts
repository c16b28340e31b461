import { checkBlocks, checkCounts, checkNumbers, checkTall } from "../checks.js";
import { geometrically } from "../spacing.js";
import { blocksOf, columns, type Dense, zeros } from "./dense.js";
import { Draws } from "./draws.js";
import { multiplyRight, scaledTranspose } from "./products.js";

/** Singular values from 1 to `last`; then each block times the same diag(1, …, `blockLast`)·Wᵀ. */
function glued(
  rows: number,
  cols: number,
  blockSize: number,
  last: number,
  blockLast: number,
  seed: number,
): Dense {
  checkTall(rows, cols);
  checkBlocks(cols, blockSize);
  const draws = new Draws(seed);
  const X = draws.withSingularValues(rows, cols, geometrically(1, last, cols));
  const W = draws.orthonormal(blockSize, blockSize);
  const glue = scaledTranspose(geometrically(1, blockLast, blockSize), W);
  for (const block of blocksOf(X, blockSize)) multiplyRight(block, glue);
  return X;
}

/**
 * BlockStab's glued matrix: singular values rising from 1 to `kappa`, then every block times the
 * same matrix with singular values from 1 to `blockKappa`. κ is at most their product.
 */
export function gluedBlocks(
  rows: number,
  cols: number,
  blockSize: number,
  kappa: number = 10 ** 3.5,
  blockKappa: number = 10 ** 3.5,
  seed: number = 0,
): Dense {
  checkNumbers({ kappa, "block-kappa": blockKappa }, 1);
  return glued(rows, cols, blockSize, kappa, blockKappa, seed);
}

/** As `gluedBlocks` with singular values falling from 1. The defaults defeat CGS but not CGS-P. */
export function gluedColumns(
  rows: number,
  cols: number,
  blockSize: number = 5,
  kappa: number = 100,
  blockKappa: number = 1000,
  seed: number = 0,
): Dense {
  checkNumbers({ kappa, "block-kappa": blockKappa }, 1);
  return glued(rows, cols, blockSize, 1 / kappa, 1 / blockKappa, seed);
}

/**
 * Mutually orthogonal panels of condition number `blockKappa`, each half as large as the one before,
 * after the glued matrix of Yamazaki, Higgins, Boman and Szyld.
 */
export function gluedPanels(
  rows: number,
  cols: number,
  blockSize: number = 5,
  blockKappa: number = 1e7,
  seed: number = 0,
): Dense {
  checkBlocks(cols, blockSize);
  checkNumbers({ "block-kappa": blockKappa }, 1);
  const draws = new Draws(seed);
  const X = draws.orthonormal(rows, cols);
  const sigma = geometrically(1, 1 / blockKappa, blockSize);
  for (const [j, panel] of blocksOf(X, blockSize).entries()) {
    const W = draws.orthonormal(blockSize, blockSize);
    multiplyRight(
      panel,
      scaledTranspose((k) => 2 ** -j * sigma(k), W),
    );
  }
  return X;
}

/**
 * BlockStab's piled matrix. The first block has singular values from 1 to 1e4, and each later one is
 * its predecessor plus a new matrix with singular values from 1 to `blockKappa`.
 */
export function piled(
  rows: number,
  cols: number,
  blockSize: number,
  blockKappa: number,
  seed: number = 0,
): Dense {
  checkTall(rows, cols);
  checkBlocks(cols, blockSize);
  checkNumbers({ "block-kappa": blockKappa }, 1);
  const draws = new Draws(seed);
  const X = zeros(rows, cols);
  const blocks = blocksOf(X, blockSize);
  for (const [j, { data }] of blocks.entries()) {
    const sigma = geometrically(1, j === 0 ? 1e4 : blockKappa, blockSize);
    data.set(draws.withSingularValues(rows, blockSize, sigma).data);
    if (j > 0) for (let k = 0; k < data.length; k++) data[k] += blocks[j - 1].data[k];
  }
  return X;
}

/** BlockStab's rank_def: Gaussian, but the first block is 100 times the last. */
export function rankDeficient(
  rows: number,
  cols: number,
  blockSize: number,
  seed: number = 0,
): Dense {
  checkBlocks(cols, blockSize);
  checkCounts({ cols }, 2 * blockSize);
  const X = new Draws(seed).gaussian(rows, cols);
  const last = columns(X, cols - blockSize, blockSize).data;
  for (let k = 0; k < last.length; k++) X.data[k] = 100 * last[k];
  return X;
}
