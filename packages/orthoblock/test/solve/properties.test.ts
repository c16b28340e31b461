import { gaussian, multiply } from "@orthoblock/gallery";
import fc from "fast-check";
import { InputError, solve } from "orthoblock";
import { complexOf } from "test-support";
import { describe, expect, it } from "vitest";
import { distance, expectClose, norm, solverIds, solverOf, T, t, takes, times } from "./support.js";

const vectorOf = (n, entry) => fc.array(entry, { minLength: n, maxLength: n });
const smallEntry = fc.oneof(
  fc.constant(0),
  fc.integer({ min: -4, max: 4 }),
  fc.integer({ min: -999, max: 999 }).map((k) => k / 300),
);
const powerOfTen = (most) =>
  fc.oneof(
    fc.constant(1),
    fc.integer({ min: -most, max: most }).map((k) => 10 ** k),
  );

/** Tiny systems that are often singular, inconsistent or badly scaled. */
const systems = fc.integer({ min: 1, max: 7 }).chain((n) =>
  fc
    .record({
      entries: vectorOf(n, vectorOf(n, smallEntry)),
      repeatRow: fc.boolean(),
      consistent: fc.boolean(),
      rowScales: vectorOf(n, powerOfTen(6)),
      columnScales: vectorOf(n, powerOfTen(6)),
      ofA: powerOfTen(15),
      ofB: powerOfTen(150),
      z: vectorOf(n, smallEntry),
      guess: fc.option(vectorOf(n, smallEntry), { nil: undefined }),
      inverse: fc.option(vectorOf(n, vectorOf(n, smallEntry)), { nil: undefined, freq: 2 }),
    })
    .map(
      ({
        entries,
        repeatRow,
        consistent,
        rowScales,
        columnScales,
        ofA,
        ofB,
        z,
        guess,
        inverse,
      }) => {
        const rows = repeatRow ? [...entries.slice(1), entries.at(-1)] : entries;
        const A = rows.map((row, i) => row.map((a, j) => a * rowScales[i] * columnScales[j] * ofA));
        const b = (consistent ? times(A, z) : z).map((entry) => entry * ofB);
        return { A, b, x0: guess?.map((entry) => entry * ofB), preconditioner: inverse };
      },
    ),
);

const settings = fc.record({
  restart: fc.integer({ min: 1, max: 8 }),
  rtol: fc.constantFrom(0, 1e-15, 1e-10, 1e-3),
  maxIterations: fc.constantFrom(0, 1, 5, 24),
  side: fc.constantFrom("left", "right"),
  stop: fc.constantFrom("residual", "residual", "backward-error"),
  backend: fc.constantFrom("js", "auto"),
});

/** ‖b − Ax‖, and how far two correct evaluations of it can lie apart. */
function residualWithError(A, b, x) {
  const sizes = A.map((row, i) =>
    row.reduce((sum, a, j) => sum + Math.abs(a * x[j]), Math.abs(b[i])),
  );
  return [distance(b, times(A, x)), (b.length + 2) * 2 ** -52 * norm(sizes)];
}

/** Easy systems, in any mix of size, field, scale and preconditioning. */
const easyCases = fc.record({
  n: fc.integer({ min: 1, max: 9 }),
  isComplex: fc.boolean(),
  exponent: fc.constantFrom(0, -1, -0.55, 0.55, 1),
  seed: fc.nat(999),
  options: fc.record({
    precision: fc.constantFrom("float64", "float32"),
    preconditioner: fc.constantFrom("none", "ilu0"),
    side: fc.constantFrom("left", "right", "split"),
    restart: fc.constantFrom(4, 30),
    restartStrategy: fc.constantFrom("count", "drop", "first-drop", "inner-backward-error"),
  }),
});

function dominant(n, isComplex, seed, scale) {
  const part = (shift, key) => ({
    rows: n,
    cols: n,
    data: gaussian(n, n, key).data.map((a, k) => scale * (a + (k % (n + 1) === 0 ? shift : 0))),
  });
  return isComplex ? complexOf(part(4 * n + 4, seed), part(0, seed + 1)) : part(4 * n + 4, seed);
}

const faults = {
  throws() {
    throw new RangeError("the caller's own error");
  },
  "returns NaN": (x) => x.map(() => Number.NaN),
  "returns an infinity": (x) => x.map(() => Number.POSITIVE_INFINITY),
  "returns its argument": (x) => x,
  "returns too few numbers": () => [1],
};

/** Solves Tx = t, with `fault` in place of call number `at` of the operator in this role. */
function solveWithFault(method, fault, role, at) {
  let calls = 0;
  const faulty = (map) => (x) => (++calls === at ? fault(x) : map(x));
  const A = role === "A" ? faulty((x) => times(T, x)) : T;
  const M = role === "A" ? {} : { side: role, preconditioner: faulty((x) => x.map((v) => v / 5)) };
  try {
    return { result: solve(A, t, { method, rtol: 1e-12, ...M }), happened: calls >= at };
  } catch (error) {
    return { error, happened: calls >= at };
  }
}

describe.each(solverIds)("%s", (method) => {
  it("never claims a false convergence, never ends worse than it began, and leaves its input alone", () => {
    let converged = 0;
    const property = fc.property(systems, settings, fc.boolean(), (system, options, implicit) => {
      const untouched = structuredClone(system);
      const { A, b, x0, preconditioner } = system;
      const own =
        implicit && takes(method, "restartResidual") ? { restartResidual: "implicit" } : {};
      const result = solve(A, b, { ...options, ...own, method, x0, preconditioner });
      const x = [...result.x];

      expect(system).toEqual(untouched);
      expect(x.every(Number.isFinite)).toBe(true);
      expect(result.iterations).toBeLessThanOrEqual(options.maxIterations);
      expect(result.history).toHaveLength(result.iterations + 1);
      if (norm(b) === 0) return;

      const [residual, error] = residualWithError(A, b, x);
      const [initial, initialError] = residualWithError(A, b, x0 ?? b.map(() => 0));
      expect(Math.abs(result.relativeResidual * norm(b) - residual)).toBeLessThanOrEqual(
        error + 1e-14 * residual,
      );
      expect(residual).toBeLessThanOrEqual(initial + initialError + error);
      if (!result.converged) return;
      converged++;
      const scale = norm(b) + (options.stop === "residual" ? 0 : norm(A.flat()) * norm(x));
      expect(residual).toBeLessThanOrEqual(options.rtol * scale + error);
    });
    fc.assert(property, { seed: 20 + solverIds.indexOf(method), numRuns: 60 });
    expect(converged).toBeGreaterThan(5);
  });

  it("solves an easy system at any scale that its precisions hold", () => {
    const property = fc.property(easyCases, ({ n, isComplex, exponent, seed, options }) => {
      const single = options.precision === "float32";
      const narrow = single || solverOf(method).defaults?.cyclePrecision;
      const A = dominant(n, isComplex, seed, (narrow ? 1e25 : 1e290) ** exponent);
      const x = gaussian(isComplex ? 2 * n : n, 1, seed + 2).data;
      const b = { rows: n, cols: 1, field: A.field, data: multiply(A, x) };
      const rtol = single ? 1e-5 : 1e-10;
      const result = solve(A, b, { ...options, method, rtol });
      expect(result.reason).toBe("converged");
      expectClose(result.x, x, 10 * rtol);
    });
    fc.assert(property, { seed: solverIds.indexOf(method), numRuns: 12 });
  });

  it.each(Object.keys(faults))(
    "survives an operator or preconditioner that %s at any call",
    (fault) => {
      for (const role of ["A", "left", "right"]) {
        for (let at = 1; at <= 4; at++) {
          const { result, error, happened } = solveWithFault(method, faults[fault], role, at);
          if (happened && fault === "throws") expect(error).toBeInstanceOf(RangeError);
          else if (happened && /too few/.test(fault)) expect(error).toBeInstanceOf(InputError);
          else {
            expect(error).toBeUndefined();
            expect(result.x.every(Number.isFinite)).toBe(true);
            if (result.converged) expectClose(result.x, [1, 2, 3]);
            else if (/NaN|infinity/.test(fault)) expect(result.reason).toBe("non-finite");
          }
        }
      }
      expectClose(solve(T, t, { method, rtol: 1e-12 }).x, [1, 2, 3]);
    },
  );
});
