import { cyclicShift } from "@orthoblock/gallery";
import { InputError, methods, solve } from "orthoblock";
import { describe, expect, it } from "vitest";
import {
  complexColumn,
  diag,
  expectClose,
  residualOf,
  solverIds,
  solverOf,
  T,
  t,
  takes,
  times,
} from "./support.js";

const D = diag(1, 2, 3, 4, 5, 6);
const d = [1, 1, 1, 1, 1, 1];
const inverseOfT = [
  [27, -6, 1],
  [-12, 24, -4],
  [6, -12, 18],
].map((row) => row.map((entry) => entry / 96));

// [1+i 2 0; 0 3i 1; 1 0 2−i], by columns.
const C = {
  rows: 3,
  cols: 3,
  field: "complex",
  data: [1, 1, 0, 0, 1, 0, 2, 0, 0, 3, 0, 0, 0, 0, 1, 0, 2, -1],
};
const c = complexColumn(1, 3, -2, -1, 2, -3);

function expectNorms(history, norms, digits = 5) {
  for (const [k, norm] of norms.entries()) expect(history[k] * norms[0]).toBeCloseTo(norm, digits);
}

/** The residual norms of FOM follow from those of GMRES. */
const fomNorms = (norms) =>
  norms.map((norm, k) => (k === 0 ? norm : norm / Math.sqrt(1 - (norm / norms[k - 1]) ** 2)));

describe.each(solverIds)("%s", (method) => {
  const run = (A, b, options = {}) => solve(A, b, { method, rtol: 1e-12, ...options });
  // Cycles in float32 need restarts for 12 digits, so their counts are checked at 5 digits.
  const coarse = solverOf(method).defaults?.cyclePrecision !== undefined;
  const inOneCycle = coarse ? { rtol: 1e-5 } : {};
  const accuracy = coarse ? 1e-4 : 1e-11;
  // FOM has iterates of its own. A sketch of so few rows keeps them all, and changes no norm.
  const minimizes = !/fom/.test(method);
  const expectFirstCycle = (history, ofGmres, digits) =>
    expectNorms(history, minimizes ? ofGmres : fomNorms(ofGmres), digits);

  it("returns zero for a zero right-hand side, whatever the guess", () => {
    for (const x0 of [undefined, [1, 1, 1]]) {
      const result = run(T, [0, 0, 0], { x0 });
      expect(result).toMatchObject({ converged: true, iterations: 0, backwardError: 0 });
      expect([...result.x]).toEqual([0, 0, 0]);
    }
  });

  it("returns an exact guess unchanged, even with no tolerance", () => {
    for (const rtol of [1e-12, 0]) {
      const result = run(T, t, { x0: [1, 2, 3], rtol });
      expect(result).toMatchObject({ converged: true, iterations: 0 });
      expect([...result.x]).toEqual([1, 2, 3]);
    }
  });

  it("ends at a lucky breakdown", () => {
    const scalar = run(diag(2, 2), complexColumn(1, 1, 3, 0), inOneCycle);
    expect(scalar).toMatchObject({ converged: true, iterations: 1, field: "complex" });
    expectClose(scalar.x, [0.5, 0.5, 1.5, 0], accuracy);

    const step = takes(method, "step") ? { step: 4 } : {};
    const pair = run(diag(1, 1, 2, 2), [1, 1, 1, 1], { ...inOneCycle, ...step });
    expect(pair).toMatchObject({ converged: true, iterations: 2 });
    expectClose(pair.x, [1, 1, 0.5, 0.5], accuracy);
  });

  it("keeps x small on an inconsistent system", () => {
    const [A, b] = [diag(1, 2, 0), [1, 1, 1]];
    const { converged, x, relativeResidual } = run(A, b);
    expect(converged).toBe(false);
    expect(relativeResidual).toBeCloseTo(residualOf(A, b, x), 14);
    expect(relativeResidual).toBeLessThanOrEqual(1);
    expect(Math.abs(x[2])).toBeLessThan(10);
    if (!minimizes) return;
    expect(relativeResidual * Math.sqrt(3)).toBeCloseTo(1, 10);
    expectClose(run(A, b, { maxIterations: 2 }).x, [1, 0.5, 1.5], accuracy);
  });

  it("reports a breakdown where the solution lies outside the Krylov space", () => {
    const nilpotent = [
      [0, 1],
      [0, 0],
    ];
    const result = run(nilpotent, [1, 0]);
    expect(result).toMatchObject({ converged: false, reason: "breakdown", relativeResidual: 1 });
    expect([...result.x]).toEqual([0, 0]);
  });

  it.each([
    [1, 1e-18],
    [1, 1e-170],
    [1, 1e170],
    [1e-20, 1],
  ])("is unaffected by scaling A by %d and b by %d", (ofA, ofB) => {
    const A = T.map((row) => row.map((entry) => entry * ofA));
    const b = t.map((entry) => entry * ofB);
    const solution = [1, 2, 3].map((entry) => (entry * ofB) / ofA);
    expect(run(A, b, inOneCycle)).toMatchObject({ converged: true, iterations: 3 });
    expectClose(run(A, b).x, solution);
  });

  it("sizes its storage by the problem, not by the restart length", () => {
    const result = run(T, t, { restart: 1e9, ...inOneCycle });
    expect(result).toMatchObject({ converged: true, iterations: 3 });
    expectFirstCycle(result.history, [28.93095, 1.230182, 0.166772, 0], coarse ? 4 : 5);
  });

  it("does not take a preconditioned residual for the true one", () => {
    const options = { preconditioner: diag(1, 1e-10), side: "left", rtol: 1e-8 };
    const first = run(diag(1, 1), [1, 1], { ...options, maxIterations: 1 });
    expect(first.converged).toBe(false);
    expect(first.relativeResidual).toBeCloseTo(Math.SQRT1_2, 6);
    const all = run(diag(1, 1), [1, 1], options);
    expect(all.converged).toBe(true);
    expectClose(all.x, [1, 1], 1e-8);
  });

  it("does not converge where the preconditioner annihilates the residual", () => {
    const result = run(diag(1, 1), [0, 2], { preconditioner: diag(1, 0), side: "left" });
    expect(result).toMatchObject({ converged: false, reason: "breakdown", relativeResidual: 1 });
    expect([...result.x]).toEqual([0, 0]);
  });

  it("reports stagnation, which a longer restart cures", () => {
    const [A, b] = [cyclicShift(4), [1, 0, 0, 0]];
    const short = run(A, b, { restart: 3 });
    expect(short).toMatchObject({ converged: false, reason: "stagnation", relativeResidual: 1 });
    expect([...short.x]).toEqual([0, 0, 0, 0]);
    const long = run(A, b, { restart: 4, ...inOneCycle });
    expect(long).toMatchObject({ converged: true, iterations: 4 });
    expectClose(long.x, [0, 0, 0, 1], accuracy);
  });

  it("stops at the iteration limit, and keeps the partial cycle", () => {
    const result = run(D, d, { restart: 2, maxIterations: 3 });
    expect(result).toMatchObject({ converged: false, reason: "iteration-limit", iterations: 3 });
    expect(result.cycles.map(({ iterations }) => iterations)).toEqual([2, 1]);
    if (!minimizes) return;
    expect(result.relativeResidual).toBeCloseTo(0.146319, 5);
    expect(result.x[0]).toBeCloseTo(0.671474, 5);
  });

  it("computes the same bits with a callback", () => {
    const seen = [];
    const options = { restart: 2, maxIterations: 4 };
    const watched = run(D, d, { ...options, onIteration: (state) => seen.push(state) });
    expect(watched.x).toEqual(run(D, d, options).x);
    expect(seen.map(({ iteration }) => iteration)).toEqual([1, 2, 3, 4]);
    expect(watched.history).toEqual([1, ...seen.map((state) => state.relativeResidual)]);
    if (minimizes) expectNorms(watched.history, [1, 0.438529, 0.228218, 0.146319, 0.068577]);
  });

  it("ends when the callback says so, and keeps the progress", () => {
    const onIteration = ({ iteration, stop }) => iteration === 2 && stop();
    const result = run(D, d, { onIteration });
    expect(result).toMatchObject({ converged: false, reason: "stopped", iterations: 2 });
    expect(result.relativeResidual).toBeLessThan(0.5);
    expect(result.relativeResidual).toBeCloseTo(residualOf(D, d, result.x), 12);
  });

  it("counts success on the last allowed iteration", () => {
    expect(run(T, t, { maxIterations: 3, ...inOneCycle }).converged).toBe(true);
  });

  it("refuses a NaN in b, and stops at one from the operator", () => {
    expect(() => run(T, [6, Number.NaN, 24])).toThrow(InputError);
    let calls = 0;
    const A = (x) => (++calls === 2 ? [1, Number.NaN, 1] : times(T, x));
    const result = run(A, t);
    expect(result).toMatchObject({ converged: false, reason: "non-finite" });
    expect(result.x.every(Number.isFinite)).toBe(true);
    // A lag or a block may have asked for one more product before the NaN shows.
    expect(calls).toBeLessThanOrEqual(3);
  });

  it("is safe from operators that alias their argument", () => {
    const b = Float64Array.of(1, 2, 3);
    const identity = run((x) => x, b, inOneCycle);
    expect(identity).toMatchObject({ converged: true, iterations: 1 });
    expectClose(identity.x, [1, 2, 3], accuracy);
    expect([...b]).toEqual([1, 2, 3]);

    const inPlace = (x, out) => {
      for (const [i, row] of inverseOfT.entries())
        for (const [j, a] of row.entries()) out[i] += a * x[j];
    };
    for (const preconditioner of [inverseOfT, inPlace]) {
      for (const side of ["left", "right"]) {
        const result = run(T, t, { preconditioner, side, ...inOneCycle });
        expect(result).toMatchObject({ converged: true, iterations: 1 });
        expectClose(result.x, [1, 2, 3], accuracy);
      }
    }
  });

  it("conjugates", () => {
    const result = run(C, c);
    expectClose(result.x, [1, 0, 0, 1, 1, -1]);
    expect(result.cycles[0].iterations).toBe(3);
    expectFirstCycle(result.history, [Math.sqrt(28), 4.178175, 0.249799, 0], minimizes ? 5 : 4);
  });
});

describe.each(methods.skeletons.map((skeleton) => [skeleton.id, skeleton]))(
  "gmres on %s",
  (_, skeleton) => {
    // BCGS-PIO hands its muscle the coefficients, which may be zero; Householder QR accepts that.
    const muscle = skeleton.id.includes("pio") ? "houseqr" : undefined;
    const run = (A, b) => solve(A, b, { method: "gmres", skeleton, muscle, rtol: 1e-12 });

    if (skeleton.needsAllColumns) {
      it("is refused", () => expect(() => run(T, t)).toThrow(/needs all columns at once/));
      return;
    }

    it("conjugates", () => {
      const result = run(C, c);
      expectClose(result.x, [1, 0, 0, 1, 1, -1]);
      if (skeleton.orthonormal !== "sketch") {
        expectNorms(result.history, [Math.sqrt(28), 4.178175, 0.249799]);
      }
    });

    it("ends at a lucky breakdown", () => {
      const result = run(diag(1, 1, 2, 2), [1, 1, 1, 1]);
      expectClose(result.x, [1, 1, 0.5, 0.5]);
      // A norm by Pythagoras' theorem cannot tell less than √u from zero.
      expect(result.history[2]).toBeLessThan(1e-7);
    });
  },
);
