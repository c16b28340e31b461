import * as gallery from "@orthoblock/gallery";
import { firstAsymmetry, toDense } from "@orthoblock/sparse";
import { createSolver, InputError, solve, solveAsync, solveByRequests } from "orthoblock";
import { describe, expect, it } from "vitest";
import {
  backwardErrorOf,
  diag,
  norm,
  reductionsByIteration,
  residualOf,
  rhsFor,
  T,
  t,
} from "./support.js";

const { gaussianVector, generate, laplacian, multiply } = gallery;
const L = laplacian(20);
const b = gaussianVector(L.rows, 1);
const scaled = (A, factor) => ({ ...A, data: A.data.map((value) => value * factor) });

/** The Laplacian in a magnetic field: each edge has a phase. */
function hermitian(A) {
  const data = new Float64Array(2 * A.data.length);
  for (let i = 0; i < A.rows; i++) {
    for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++) {
      const phase = Math.sin(i - A.indices[k]) * (1 + ((i + A.indices[k]) % 3));
      data.set([A.data[k] * Math.cos(phase), A.data[k] * Math.sin(phase)], 2 * k);
    }
  }
  return { ...A, data, field: "complex" };
}

describe.each(["cg", "minres", "bicgstab"])("%s", (method) => {
  const run = (A, rhs, options = {}) => solve(A, rhs, { method, ...options });

  it.each(["none", "jacobi", "ic0", "ssor"])(
    "solves with %s, real and complex",
    (preconditioner) => {
      for (const backend of ["js", "wasm", undefined]) {
        for (const A of [
          generate("patchy-diffusion:size=16,patches=3,contrast=50"),
          hermitian(L),
        ]) {
          const data = gaussianVector(A.rows, 2, A.field);
          const rhs = { rows: A.rows, cols: 1, data, field: A.field };
          const result = run(A, rhs, { preconditioner, backend, rtol: 1e-11 });
          expect(result).toMatchObject({ converged: true, method });
          expect(residualOf(A, data, result.x)).toBeLessThan(1.01e-11);
          // The estimates are of the 2-norm, whatever the preconditioner.
          expect(result.history.at(-1) / result.relativeResidual).toBeCloseTo(1, 1);
        }
      }
    },
  );

  it.each([
    ["float16", 3e-2],
    ["float32", 1e-5],
    ["double-double", 1e-28],
  ])("works in %s", (precision, rtol) => {
    const A = laplacian(8, 2, 0.5);
    const result = run(A, b.slice(0, 64), { precision, rtol });
    expect(result.converged).toBe(true);
    expect(result.iterations).toBeLessThan(64);
    expect(residualOf(A, b.slice(0, 64), result.x)).toBeLessThan(Math.max(1.1 * rtol, 1e-15));
  });

  it.each(["none", "ic0"])("is blind to the scales of A and b, with %s", (preconditioner) => {
    const plain = run(L, b, { preconditioner });
    for (const [ofA, ofB] of [
      [900, 900],
      [-900, -900],
      [0, 900],
      [600, 0],
      [-600, -100],
      [50, 0],
    ]) {
      const result = run(
        scaled(L, 2 ** ofA),
        b.map((value) => value * 2 ** ofB),
        { preconditioner },
      );
      expect(result.converged).toBe(true);
      expect(Math.abs(result.iterations - plain.iterations)).toBeLessThanOrEqual(1);
    }
  });

  it("makes its stated reductions", () => {
    for (const options of [{}, { preconditioner: "ic0" }, { stop: "backward-error" }]) {
      expect(new Set(reductionsByIteration(L, b, { method, ...options }))).toEqual(
        new Set([method === "bicgstab" ? 2 : 1]),
      );
    }
  });

  it("solves a singular, consistent system, and keeps its gains under an impossible tolerance", () => {
    const A = gallery.graphLaplacian(300);
    const rhs = rhsFor(A);
    for (const preconditioner of ["none", "jacobi", "ic0"]) {
      expect(run(A, rhs, { preconditioner, rtol: 1e-11 }).converged).toBe(true);
      const result = run(A, rhs, { preconditioner, rtol: 0 });
      expect(["stagnation", "breakdown"]).toContain(result.reason);
      expect(residualOf(A, rhs, result.x)).toBeLessThan(1e-12);
    }
  });

  it("returns nothing worse than zero for an inconsistent one", () => {
    const A = gallery.graphLaplacian(300);
    const result = run(A, b.slice(0, 300));
    expect(result.reason).not.toMatch(/converged|indefinite/);
    expect(residualOf(A, b.slice(0, 300), result.x)).toBeLessThanOrEqual(1);
  });

  it("reaches 1e-12 with a preconditioner in float32", () => {
    const A = generate("patchy-diffusion:size=40,patches=4,contrast=100");
    const options = { preconditioner: "ic0", rtol: 1e-12 };
    const fine = run(A, rhsFor(A), options);
    const rounded = run(A, rhsFor(A), { ...options, preconditionerPrecision: "float32" });
    expect(rounded.converged).toBe(true);
    expect(rounded.iterations).toBeLessThan(1.3 * fine.iterations);
  });

  it("ends at once where there is little to do", () => {
    expect(run(diag(2, 2, 2), t)).toMatchObject({ converged: true, iterations: 1 });
    expect(run([[4]], [2]).x[0]).toBeCloseTo(0.5, 15);
    expect(run(L, new Float64Array(L.rows))).toMatchObject({ converged: true, iterations: 0 });
    expect(run(L, b, { x0: run(L, b).x })).toMatchObject({ converged: true, iterations: 0 });
    expect(run(diag(0, 0, 0), t).reason).toBe("breakdown");
    expect(run((x) => x.map(() => NaN), t).reason).toBe("non-finite");
  });

  it("obeys limits, callbacks and the backward error", () => {
    expect(run(L, b, { maxIterations: 7 })).toMatchObject({
      reason: "iteration-limit",
      iterations: 7,
    });
    const onIteration = ({ iteration, stop }) => iteration === 9 && stop();
    expect(run(L, b, { onIteration })).toMatchObject({ reason: "stopped", iterations: 9 });
    const loose = run(L, b, { stop: "backward-error" });
    expect(backwardErrorOf(L, b, loose.x)).toBeLessThan(1e-8);
    expect(loose.iterations).toBeLessThan(run(L, b).iterations);
    expect(() => run(L, b, { restart: 5 })).toThrow(`${method} does not take restart`);
  });

  it("traces each iterate without changing a bit", () => {
    const { x, cycles, iterations, relativeResidual } = run(L, b, { trace: true });
    expect(x).toEqual(run(L, b).x);
    expect(cycles[0].trace).toHaveLength(iterations);
    expect(cycles[0].trace.at(-1).relativeResidual / relativeResidual).toBeCloseTo(1, 3);
  });

  it("serves every interface alike", async () => {
    const product = (x) => multiply(L, x);
    const { x } = run(product, b);
    expect(residualOf(L, b, x)).toBeLessThan(1e-8);
    expect((await solveAsync(async (v) => product(v), b, { method })).x).toEqual(x);
    const requests = solveByRequests(b, { method });
    let step = requests.next();
    while (!step.done) step = requests.next(product(step.value.x));
    expect(step.value.x).toEqual(x);

    const solver = createSolver(toDense(L), { method, preconditioner: "ic0", side: "split" });
    const B = gallery.gaussian(L.rows, 3);
    const many = solver.solve(B);
    expect(solver.solve(B).x).toEqual(many.x);
    solver.release();
    const last = (data) => data.subarray(2 * L.rows);
    expect(residualOf(L, last(B.data), last(many.x))).toBeLessThan(1e-8);
  });

  it("gives the same bits on any number of threads", () => {
    const A = laplacian(250);
    const [one, three] = [1, 3].map(
      (threads) => run(A, rhsFor(A), { threads, maxIterations: 20 }).x,
    );
    expect(norm(one.map((value, i) => value - three[i]))).toBe(0);
  });
});

describe("the methods for Hermitian matrices", () => {
  const H = gallery.undampedHelmholtz(20, 2, 8);

  it.each(["cg", "minres"])(
    "%s refuses other matrices, and names an indefinite preconditioner",
    (method) => {
      expect(() => solve(T, t, { method })).toThrow(/needs a symmetric A, but entry \(1, 2\)/);
      expect(() => solve(gallery.helmholtz(20), b, { method })).toThrow(/needs a Hermitian A/);
      const preconditioner = (r) => r.map((value, i) => (i % 3 ? value : -value));
      expect(solve(L, b, { method, preconditioner }).reason).toBe("indefinite-preconditioner");
    },
  );

  it("cg names an indefinite matrix", () => {
    for (const [A, rhs] of [
      [H, b],
      [scaled(L, -1), b],
      [diag(1, -1), [1, 1]],
    ]) {
      const result = solve(A, rhs, { method: "cg" });
      expect(result.reason).toBe("indefinite-matrix");
      expect(result.message).toMatch(/not positive definite.*minres/);
    }
  });

  it("cg does not call a matrix indefinite for being ill conditioned", () => {
    const A = gallery.logscaledDiagonal(12, 1e14);
    expect(solve(A, gallery.ones(12), { method: "cg" }).converged).toBe(true);
  });

  it("minres follows full GMRES on an indefinite matrix, and solves saddle points", () => {
    const ours = solve(H, b, { method: "minres" });
    const full = solve(H, b, { method: "gmres", restart: 400 });
    expect(ours.converged).toBe(true);
    for (let k = 0; k < 30; k++) expect(ours.history[k]).toBeCloseTo(full.history[k], 9);
    const S = gallery.stokes(8, 0);
    expect(solve(S, rhsFor(S), { method: "minres" }).converged).toBe(true);
    expect(
      solve(
        [
          [0, 1],
          [1, 0],
        ],
        [1, 0],
        { method: "minres" },
      ).converged,
    ).toBe(true);
  });

  it("an asymmetry is found wherever it lies", () => {
    const A = generate("unstructured-diffusion:size=3,contrast=2");
    expect(firstAsymmetry(A)).toBeUndefined();
    for (let i = 0; i < A.rows; i++) {
      for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++) {
        if (A.indices[k] === i || Math.abs(A.data[k]) < 1e-6) continue;
        const indptr = A.indptr.map((start) => (start > k ? start - 1 : start));
        const [indices, data] = [A.indices, A.data].map((all) => all.filter((_, p) => p !== k));
        expect(firstAsymmetry({ ...A, indptr, indices, data })).toEqual([A.indices[k], i]);
      }
    }
  });
});

it("bicgstab solves nonsymmetric systems", () => {
  for (const A of [gallery.recirculatingConvection(20, 100), gallery.convectionDiffusion(20, 2)]) {
    for (const preconditioner of ["none", "ilu0"]) {
      expect(residualOf(A, b, solve(A, b, { method: "bicgstab", preconditioner }).x)).toBeLessThan(
        1e-8,
      );
    }
  }
});

describe("ic0", () => {
  const options = { method: "cg", preconditioner: "ic0" };

  it("is exact without fill", () => {
    expect(solve(laplacian(400, 1), b, options)).toMatchObject({
      iterations: 1,
      preconditioner: "ic0",
    });
  });

  it("shifts a definite matrix on which it meets a negative pivot", () => {
    const kershaw = [
      [3, -2, 0, 2],
      [-2, 3, -2, 0],
      [0, -2, 3, -2],
      [2, 0, -2, 3],
    ];
    const result = solve(kershaw, [1, 2, 3, 4], options);
    expect(result).toMatchObject({ converged: true, preconditioner: "ic0, shifted by 0.25" });
  });

  it("refuses what cannot be definite", () => {
    expect(() => solve(T, t, { preconditioner: "ic0" })).toThrow(InputError);
    expect(() => solve(diag(1, -2, 3), t, options)).toThrow("row 2 (counting from 1) has -2");
  });
});
