import {
  convectionDiffusion,
  gaussian,
  gaussianVector,
  multiply,
  ones,
  simoncini,
} from "@orthoblock/gallery";
import { methods, solve } from "orthoblock";
import { expect, test } from "vitest";

const A = convectionDiffusion(7, 2);
const b = gaussianVector(A.rows);
const traceOf = ({ cycles }) => cycles.flatMap(({ trace }) => trace);

test.each(methods.solvers.filter(({ id, restarts = true }) => restarts && id !== "direct"))(
  "tracing $id changes no bit, and ends at the result",
  ({ id }) => {
    const options = { method: id, restart: 10, maxIterations: 25, preconditioner: "jacobi" };
    const [plain, traced] = [false, true].map((trace) => solve(A, b, { ...options, trace }));
    expect([traced.x, traced.history]).toEqual([plain.x, plain.history]);
    expect(plain.cycles[0].trace).toBeUndefined();
    expect(traceOf(traced)).toHaveLength(traced.iterations);
    const last = traced.cycles.at(-1);
    expect(last.trace.at(-1).relativeResidual / last.relativeResidual).toBeCloseTo(1, 4);
  },
);

test.each([{}, { preconditioner: "ilu0", side: "left" }, { restartResidual: "implicit" }])(
  "point k is the accuracy of a solve that stops after k iterations: %j",
  (more) => {
    const options = { method: "gmres", restart: 4, x0: ones(A.rows, 0.01), ...more };
    const trace = traceOf(solve(A, b, { ...options, maxIterations: 9, trace: true }));
    for (const k of [1, 4, 6]) {
      const stopped = solve(A, b, { ...options, maxIterations: k }).cycles.at(-1);
      expect(trace[k - 1].relativeResidual / stopped.relativeResidual).toBeCloseTo(1, 9);
      expect(trace[k - 1].backwardError / stopped.backwardError).toBeCloseTo(1, 9);
    }
  },
);

test("a block solve has a point for each iteration", () => {
  const result = solve(A, gaussian(A.rows, 3), { method: "block-gmres", restart: 6, trace: true });
  expect(traceOf(result)).toHaveLength(result.iterations);
  expect(traceOf(result).at(-1).relativeResidual).toBeLessThan(1e-8);
});

test("the loss is that of the vectors which the operator saw", () => {
  const [D, seen] = [simoncini(60), []];
  const options = { method: "gmres", skeleton: "bmgs", restart: 60, maxIterations: 50, rtol: 0 };
  const watched = (x) => {
    seen.push(Float64Array.from(x));
    return multiply(D, x);
  };
  solve(watched, ones(60), options);
  const trace = traceOf(solve(watched, ones(60), { ...options, trace: true }));
  const dot = (x, y) => x.reduce((sum, entry, i) => sum + entry * y[i], 0);
  for (const k of [30, 40, 49]) {
    const V = seen.slice(0, k + 1);
    const loss = Math.hypot(...V.flatMap((x) => V.map((y) => dot(x, y) - Number(x === y))));
    expect(trace[k - 1].lossOfOrthogonality / loss).toBeCloseTo(1, 3);
  }
  expect(trace[48].lossOfOrthogonality).toBeGreaterThan(1e-6);
});
