// A user's program, for Node or a browser. It is large enough for threads, and checks by plain loops.
import { type Backend, qr, solve } from "orthoblock";

const rows = 40_000;
const cols = 32;

function lossOf(Q: Float64Array): number {
  let loss = 0;
  for (let j = 0; j < cols; j++) {
    for (let k = 0; k <= j; k++) {
      let sum = j === k ? -1 : 0;
      for (let i = 0; i < rows; i++) sum += Q[j * rows + i] * Q[k * rows + i];
      loss = Math.max(loss, Math.abs(sum));
    }
  }
  return loss;
}

const X = { rows, cols, data: new Float64Array(rows * cols).map((_, k) => Math.sin(k * k)) };

// 4 on the diagonal and −1 to its right, wrapping round.
const A = {
  rows,
  cols: rows,
  indptr: Int32Array.from({ length: rows + 1 }, (_, i) => 2 * i),
  indices: Int32Array.from({ length: 2 * rows }, (_, k) => Math.ceil(k / 2) % rows),
  data: Float64Array.from({ length: 2 * rows }, (_, k) => (k % 2 ? -1 : 4)),
};
const exact = Float64Array.from({ length: rows }, (_, i) => Math.cos(i * i));
const b = exact.map((value, i) => 4 * value - exact[(i + 1) % rows]);

function use(backend: Backend) {
  const factored = qr(X, { backend, threads: 2 });
  const { x, converged } = solve(A, b, { backend, threads: 2, rtol: 1e-12 });
  return {
    backend: factored.backend,
    lossOfOrthogonality: lossOf(factored.Q.data),
    converged,
    error: exact.reduce((most, value, i) => Math.max(most, Math.abs(value - x[i])), 0),
  };
}

// @ts-expect-error This would compile if the types had not been found.
export const unknown: Backend = "abacus";

console.log(JSON.stringify([use("auto"), use("wasm")]));
