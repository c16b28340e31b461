import { checkBlocks, checkCounts, checkTall } from "../checks.js";
import { evenly } from "../spacing.js";
import { laplacian } from "../sparse/grids.js";
import { multiply } from "../vectors.js";
import { blocksOf, columns, type Dense, normalize, zeros } from "./dense.js";
import { Draws } from "./draws.js";

/** 10 to a higher power would overflow. */
const MOST_POWERS: number = 300;

/** Y ← (A − shift·I)·X for one column and BlockStab's A, diagonal with entries from 0.1 to 10. */
function step(Y: Dense, X: Dense, shift: number = 0): Dense {
  const eigenvalue = evenly(0.1, 10, X.rows);
  for (let i = 0; i < X.rows; i++) Y.data[i] = (eigenvalue(i) - shift) * X.data[i];
  return Y;
}

function startVector(draws: Draws, rows: number): Dense {
  return normalize(draws.uniform(rows, 1, 0, 1));
}

/** A's eigenvalues in Leja order from the largest: each maximizes Π|θ − θ_i| over those before it. */
function lejaShifts(rows: number, count: number): number[] {
  const eigenvalue = evenly(0.1, 10, rows);
  const logProducts = new Float64Array(rows);
  const shifts = [10];
  while (shifts.length < count) {
    let best = 0;
    for (let i = 0; i < rows; i++) {
      logProducts[i] += Math.log(Math.abs(eigenvalue(i) - shifts[shifts.length - 1]));
      if (logProducts[i] > logProducts[best]) best = i;
    }
    shifts.push(eigenvalue(best));
  }
  return shifts;
}

/** BlockStab's monomial matrix: blocks [v, Av, A²v, …], each from a new unit vector v. */
export function monomialBlocks(
  rows: number,
  cols: number,
  blockSize: number,
  seed: number = 0,
): Dense {
  checkBlocks(cols, blockSize);
  checkCounts({ "block-size": blockSize }, 1, MOST_POWERS);
  const draws = new Draws(seed);
  const X = zeros(rows, cols);
  for (const block of blocksOf(X, blockSize)) {
    block.data.set(startVector(draws, rows).data);
    for (let j = 1; j < blockSize; j++) step(columns(block, j), columns(block, j - 1));
  }
  return X;
}

/** BlockStab's s-step matrix: one sequence x, Ax, A²x, …, every column normalized. */
export function monomialSequence(rows: number, cols: number, seed: number = 0): Dense {
  const X = zeros(rows, cols);
  X.data.set(startVector(new Draws(seed), rows).data);
  for (let j = 1; j < cols; j++) normalize(step(columns(X, j), columns(X, j - 1)));
  return X;
}

/** BlockStab's newton matrix: x_j = (A − θ_j)·x_{j−1}, normalized, with Leja shifts and without x₀. */
export function newtonSequence(rows: number, cols: number, seed: number = 0): Dense {
  checkTall(rows, cols, 1);
  const X = zeros(rows, cols);
  let previous = startVector(new Draws(seed), rows);
  for (const [j, shift] of lejaShifts(rows, cols).entries()) {
    previous = normalize(step(columns(X, j), previous, shift));
  }
  return X;
}

function laplacianKrylov(
  size: number,
  vectors: number,
  powers: number,
  seed: number,
  place: (vector: number, power: number) => number,
): Dense {
  checkCounts({ size, vectors });
  checkCounts({ powers }, 1, MOST_POWERS);
  const X = zeros(size ** 2, vectors * powers);
  const A = laplacian(size, 2);
  const start = new Draws(seed).uniform(X.rows, vectors, -1, 1);
  for (let vector = 0; vector < vectors; vector++) {
    let x = columns(start, vector).data;
    for (let power = 0; power < powers; power++) {
      if (power > 0) x = multiply(A, x).map((entry) => entry / 4);
      columns(X, place(vector, power)).data.set(x);
    }
  }
  return X;
}

/** [X, AX, A²X, …] for U(−1, 1) entries X and A a quarter of the Laplacian on a size×size grid. */
export function laplacianKrylovByPower(
  size: number,
  vectors: number,
  powers: number,
  seed: number = 0,
): Dense {
  return laplacianKrylov(size, vectors, powers, seed, (vector, power) => vector + power * vectors);
}

/** The columns of `laplacianKrylovByPower` in groups [x, Ax, A²x, …], one for each vector. */
export function laplacianKrylovByVector(
  size: number,
  vectors: number,
  powers: number,
  seed: number = 0,
): Dense {
  return laplacianKrylov(size, vectors, powers, seed, (vector, power) => power + vector * powers);
}
