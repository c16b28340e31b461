import { plainSpace } from "@orthoblock/core";
import { convectionDiffusion, gaussian, multiply } from "@orthoblock/gallery";
import { ilu0 } from "@orthoblock/preconditioners";
import { createSolver, InputError, solve, solveAsync, solveByRequests } from "orthoblock";
import { describe, expect, it, type MockInstance, vi } from "vitest";
import {
  complexColumn,
  expectClose,
  residualOf,
  rhsFor,
  solverIds,
  T,
  t,
  times,
} from "./support.js";

const A = convectionDiffusion(5, 2, 0.5);
const b = rhsFor(A);
const maps = {
  A: (x) => multiply(A, x),
  left: (x) => x.map((entry, i) => entry / (1 + (i % 3))),
  right: (x) => x.map((entry, i) => entry * (1 + (i % 2))),
};
const sides = { left: maps.left, right: maps.right };
const later = (map) => async (x) => {
  await Promise.resolve();
  return map(x);
};

describe.each(solverIds)("%s", (method) => {
  const direct = () => solve(maps.A, b, { method, preconditioner: sides, rtol: 1e-3 });

  it("gives the same result by reverse communication", () => {
    const requests = solveByRequests(b, {
      method,
      preconditioner: "request",
      side: "split",
      rtol: 1e-3,
    });
    let step = requests.next();
    while (!step.done) step = requests.next(maps[step.value.operator](step.value.x));
    expect(step.value.converged).toBe(true);
    expect(step.value).toEqual(direct());
  });

  it("gives the same result with operators that return promises", async () => {
    const preconditioner = { left: later(maps.left), right: later(maps.right) };
    expect(await solveAsync(later(maps.A), b, { method, preconditioner, rtol: 1e-3 })).toEqual(
      direct(),
    );
  });

  it("gives the same results from a reusable solver", () => {
    const options = { method, preconditioner: "ilu0", restart: 5, rtol: 1e-5 };
    const solver = createSolver(A, options);
    for (const rhs of [b, gaussian(25, 2), rhsFor(A, 1)]) {
      const [again, fresh] = [solver.solve(rhs), solve(A, rhs, options)];
      if (method === "gcro-dr" && rhs !== b)
        expect(again.converged).toBe(true); // It recycles.
      else expect(again).toEqual(fresh);
    }
    solver.release();
  });
});

describe("reverse communication", () => {
  it("takes answers in the request's array, while other solves run in between", () => {
    const all = [0, 1].map((seed) => solveByRequests(rhsFor(A, seed)));
    let steps = all.map((requests) => requests.next());
    while (!steps.every(({ done }) => done)) {
      steps = steps.map((step, k) => {
        if (step.done) return step;
        step.value.out.set(multiply(A, step.value.x));
        return all[k].next();
      });
    }
    for (const seed of [0, 1])
      expect(steps[seed].value.x).toEqual(solve(maps.A, rhsFor(A, seed)).x);
  });

  it("refuses a bad option at once, and a bad answer when it comes", () => {
    expect(() => solveByRequests(b, { restart: 0 })).toThrow(/restart must be/);
    const requests = solveByRequests(b);
    requests.next();
    expect(() => requests.next([1, 2])).toThrow("A returned 2 numbers for a vector of 25");
    expect(requests.next().done).toBe(true);
  });

  it("lets an asynchronous preconditioner meet a stored matrix", async () => {
    const { x } = await solveAsync(A, b, { preconditioner: later(maps.right) });
    expect(x).toEqual(solve(A, b, { preconditioner: maps.right }).x);
  });

  it("passes on a rejection, and points solve to solveAsync", async () => {
    await expect(solveAsync(() => Promise.reject(new Error("gone")), b)).rejects.toThrow("gone");
    expect(() => solve(later(maps.A), b)).toThrow(/only solveAsync waits/);
  });
});

describe("a reusable solver", () => {
  it("factors once, and allocates nothing after its first solve", () => {
    const loads = [1, 2, 3].map((seed) => rhsFor(A, seed));
    let builds = 0;
    let allocate: MockInstance;
    const preconditioner = {
      id: "counted",
      build(space, matrix) {
        builds++;
        allocate = vi.spyOn(Object.getPrototypeOf(space), "allocate");
        return ilu0.build(space, matrix);
      },
    };
    const solver = createSolver(A, { preconditioner });
    expect(builds).toBe(1);
    solver.solve(b);
    const first = allocate.mock.calls.length;
    expect(first).toBeGreaterThan(0);
    for (const load of loads) expect(solver.solve(load, { x0: b }).converged).toBe(true);
    expect([builds, allocate.mock.calls.length]).toEqual([1, first]);
    allocate.mockRestore();
    solver.release();
  });

  it("takes the options of each run, and a complex b", () => {
    const solver = createSolver(T, { rtol: 1e-12 });
    expect(solver.solve(t, { maxIterations: 1 }).reason).toBe("iteration-limit");
    expect(solver.solve(t, { x0: [1, 2, 3] }).iterations).toBe(0);
    expectClose(solver.solve(complexColumn(0, 6, 0, 15, 0, 24)).x, [0, 1, 0, 2, 0, 3]);
    expect(() => solver.solve(t, { restart: 2 })).toThrow(/unknown option "restart"/);
    solver.release();
  });

  it("still works after an error, and says so once it is released", () => {
    let broken = true;
    const solver = createSolver((x) => (broken ? solver.solve(t).x : times(T, x)));
    expect(() => solver.solve(t)).toThrow(/inside its own solve/);
    broken = false;
    expectClose(solver.solve(t).x, [1, 2, 3]);
    solver.release();
    solver.release();
    expect(() => solver.solve(t)).toThrow("the solver was released");
  });

  it("keeps its matrix when a b has the wrong size", () => {
    const solver = createSolver(T);
    expect(() => solver.solve([1, 2])).toThrow("b has 2 entries, but A has 3 rows");
    expectClose(solver.solve(t).x, [1, 2, 3]);
    solver.release();
  });
});

describe("the back end's memory is given back", () => {
  function fail() {
    throw new RangeError("the caller's own error");
  }

  it.each([
    ["a solve", () => solve(T, t)],
    ["an error of the operator", () => expect(() => solve(fail, t)).toThrow(RangeError)],
    [
      "an error of the callback",
      () => expect(() => solve(T, t, { onIteration: fail })).toThrow(RangeError),
    ],
    [
      "a zero pivot",
      () => expect(() => createSolver([[0]], { preconditioner: "ilu0" })).toThrow(/pivot/),
    ],
    ["a rejection", () => expect(solveAsync(later(fail), t)).rejects.toThrow(RangeError)],
    ["the release of a reusable solver", () => createSolver(T).release()],
    [
      "requests that are left early",
      () => {
        const [first] = solveByRequests(t);
        expect(first.operator).toBe("A");
      },
    ],
  ])("after %s", async (_, run) => {
    const close = vi.spyOn(Object.getPrototypeOf(plainSpace(0)), "close");
    try {
      await run();
      expect(close).toHaveBeenCalledOnce();
    } finally {
      close.mockRestore();
    }
  });
});

describe("the result", () => {
  it("has the backward error for ‖A‖_F, also where CSR repeats an entry", () => {
    // diag(3, 4), with the first entry stored as 1003 − 1000.
    const repeated = {
      rows: 2,
      cols: 2,
      indptr: [0, 2, 3],
      indices: [0, 0, 1],
      data: [1003, -1000, 4],
    };
    const result = solve(repeated, [0, 2], { x0: [1, 0], maxIterations: 0 });
    expect(result.backwardError).toBeCloseTo(Math.sqrt(13) / (5 + 2), 14);
  });

  it.each([1e-200, 1e200])("has it for an A of size %d", (size) => {
    const { backwardError } = solve([[3 * size]], [size], { x0: [1], maxIterations: 0 });
    expect(backwardError).toBeCloseTo(0.5, 14);
  });

  it("meets an absolute tolerance", () => {
    const { x, converged, history } = solve(A, b, { rtol: 0, atol: 1e-3 });
    const size = Math.hypot(...b);
    expect(converged).toBe(true);
    expect(residualOf(A, b, x) * size).toBeLessThanOrEqual(1e-3);
    expect(history.at(-2) * size).toBeGreaterThan(1e-3);
  });

  it.each(["left", "right", "split"])("names what preconditioned it on the %s", (side) => {
    const A = convectionDiffusion(8, 2, 0.5);
    const b = rhsFor(A);
    const result = solve(A, b, { preconditioner: "ilu0", side });
    expect(result.preconditioner).toBe("ilu0");
    expect(residualOf(A, b, result.x)).toBeLessThanOrEqual(1e-8);
    expect(result.iterations).toBeLessThan(solve(A, b, { preconditioner: "none" }).iterations / 2);
  });

  it("names what the automatic preconditioner chose", () => {
    expect(solve(A, b, { preconditioner: "auto" }).preconditioner).toMatch(/ilu/);
  });
});

describe("bad input", () => {
  it.each([
    [{ method: "gmers" }, 'unknown solver "gmers"; did you mean "gmres"?'],
    [{ restrat: 3 }, 'did you mean "restart"?'],
    [
      { method: "gmres", keptVectors: 3 },
      "gmres does not take keptVectors; keptVectors is for deflated",
    ],
    [
      { method: "gmres", step: 4 },
      "gmres makes one basis vector at a time, so step must be 1, got 4",
    ],
    [{ method: "lean", skeleton: "cgs" }, "lean does not take skeleton"],
    [{ method: "deflated", keptVectors: 29 }, "needs a restart of at least 31, got 30"],
    [{ method: "simpler", basis: "residul" }, 'did you mean "residual"?'],
    [{ method: "simpler", basis: [[1], [2]] }, "b has 3 entries, but basis has 2 rows"],
    [{ method: "simpler", muscle: "globalqr" }, "simpler needs orthonormal columns"],
    [{ restartStrategy: "first" }, "unknown restart strategy"],
    [{ stop: "backward" }, "unknown stopping rule"],
    [{ pipelineDepth: 0 }, "pipelineDepth must be a whole number of at least 1, got 0"],
    [{ normOfA: Number.NaN }, "normOfA must be a finite number"],
    [{ cyclePrecision: [] }, "cyclePrecision is an empty list"],
    [{ residualPrecision: "float32" }, "a residual in float32 cannot judge an x in float64"],
    [{ side: "split", preconditioner: T }, "must be given as { left, right }"],
    [{ side: "left", preconditioner: { right: T } }, 'is split, but side is "left"'],
    [{ side: "split", preconditioner: "sai0" }, "sai0 has no two factors to split"],
    [
      { preconditioner: (x) => x, preconditionerPrecision: "float32" },
      "cannot change what a function",
    ],
    [{ x0: [1, 2] }, "x0 has 2 entries, but b has 3"],
    [{ x0: T }, "x0 has 3 columns, but b has 1"],
  ])("%j", (options, message) => {
    expect(() => solve(T, t, options)).toThrow(InputError);
    expect(() => solve(T, t, options)).toThrow(message);
  });

  it("asks for the norm of a function before it stops by backward error", () => {
    expect(() => solve(maps.A, b, { stop: "backward-error" })).toThrow(/needs normOfA/);
  });

  it("says so if A does not fit the precision of the cycles", () => {
    expect(() => solve([[1e60]], [1], { method: "mixed" })).toThrow(
      /1e\+60 in row 1 .* too large for float32/,
    );
  });
});
