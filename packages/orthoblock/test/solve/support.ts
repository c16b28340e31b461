import { multiply, uniformVector } from "@orthoblock/gallery";
import { methods, solve } from "orthoblock";
import { expect } from "vitest";

/** The short recurrences and the direct method have tests of their own. */
export const solverIds = methods.solvers
  .filter(({ id, restarts = true }) => restarts && id !== "direct")
  .map(({ id }) => id);
export const solverOf = (id) => methods.solvers.find((solver) => solver.id === id);
export const takes = (id, option) => solverOf(id).takes?.includes(option) ?? false;

export const T = [
  [4, 1, 0],
  [2, 5, 1],
  [0, 3, 6],
];
export const t = [6, 15, 24];

export const diag = (...values) =>
  values.map((value, i) => values.map((_, j) => (i === j ? value : 0)));
export const times = (rows, x) => rows.map((row) => row.reduce((sum, a, j) => sum + a * x[j], 0));
export const complexColumn = (...data) => ({
  rows: data.length / 2,
  cols: 1,
  data,
  field: "complex",
});

export function norm(x) {
  const largest = Array.from(x).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (largest === 0) return 0;
  return largest * Math.sqrt(Array.from(x).reduce((sum, value) => sum + (value / largest) ** 2, 0));
}

export const distance = (x, y) => norm(Array.from(x, (value, i) => value - y[i]));
export const product = (A, x) => (Array.isArray(A) ? times(A, x) : multiply(A, x));

/** ‖b − Ax‖/‖b‖, computed without the solver. */
export const residualOf = (A, b, x) => distance(b, product(A, x)) / norm(b);

export const backwardErrorOf = (A, b, x) =>
  distance(b, product(A, x)) / (norm(A.data) * norm(x) + norm(b));

/** b = Ax for an x with U(0, 1) entries. */
export const rhsFor = (A, seed = 0) => multiply(A, uniformVector(A.rows, seed));

export function expectClose(x, expected, tolerance = 1e-11) {
  expect(x).toHaveLength(expected.length);
  expect(distance(x, expected)).toBeLessThanOrEqual(tolerance * norm(expected));
}

/** Exactly one cycle of GMRES, which no tolerance ends. */
export const oneCycle = (restart) => ({ method: "gmres", restart, rtol: 0, maxCycles: 1 });

/** The reductions of iterations 2 to 12, which are past the start and before any restart. */
export function reductionsByIteration(A, b, options) {
  const totals = [];
  let reductions = 0;
  solve(A, b, {
    rtol: 0,
    maxIterations: 20,
    ...options,
    onReduction: (count) => {
      reductions = count;
    },
    onIteration: () => totals.push(reductions),
  });
  return totals.slice(1, 12).map((total, k) => total - totals[k]);
}
