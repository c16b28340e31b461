import { MemoryError, Random } from "@orthoblock/core";
import { laplacian } from "@orthoblock/gallery";
import { eigs, fromTriplets, methods, qr, solve, solveAsync, solveByRequests } from "orthoblock";
import { describe, expect, it } from "vitest";

const ones = (n) => new Float64Array(n).fill(1);
const times = (A, factor) => ({ ...A, data: A.data.map((a) => a * factor) });
const norm = (x) => Math.sqrt(x.reduce((sum, v) => sum + v * v, 0));

/** The Laplacian of a weighted graph, whose rows sum to zero. */
function graph(n, edges) {
  const [row, col, data] = [[], [], []];
  for (const [i, j, weight = 1] of edges) {
    row.push(i, j, i, j);
    col.push(i, j, j, i);
    data.push(weight, weight, -weight, -weight);
  }
  return fromTriplets({ rows: n, cols: n, row, col, data });
}

function grid(width, height, weight = () => 1) {
  const edges = [];
  for (let i = 0; i < width * height; i++) {
    if ((i + 1) % width > 0) edges.push([i, i + 1, weight(i)]);
    if (i + width < width * height) edges.push([i, i + width, weight(i)]);
  }
  return graph(width * height, edges);
}

describe("the preconditioner auto on a singular matrix", () => {
  const random = new Random(1);
  const alternating = (i) => 1 + (i % 3);
  it.each([
    ["a square", grid(20, 20)],
    ["a line", grid(60, 1)],
    ["a strip", grid(40, 5)],
    ["a negative one", times(grid(15, 15), -1e5)],
    ["rough weights", grid(16, 16, (i) => 10 ** random.uniform(i))],
    [
      "a star",
      graph(
        300,
        Array.from({ length: 299 }, (_, i) => [0, i + 1]),
      ),
    ],
    ["a large square", grid(150, 150)],
    ["a null vector that is not constant", grid(20, 20), alternating],
  ])("solves %s with a nearly consistent b", (_, L, weight = () => 1) => {
    const n = L.rows;
    const data = L.data.slice();
    for (let i = 0; i < n; i++) {
      for (let k = L.indptr[i]; k < L.indptr[i + 1]; k++)
        data[k] /= weight(i) * weight(L.indices[k]);
    }
    const raw = ones(n).map((_, i) => Math.sin(i * i));
    const mean = raw.reduce((sum, v) => sum + v) / n;
    for (const offset of [0, 1e-9]) {
      const b = raw.map((v, i) => (v - mean + offset) / weight(i));
      const { converged, message, x, preconditioner } = solve({ ...L, data }, b, {
        preconditioner: "auto",
      });
      expect(converged, `${preconditioner} ${message}`).toBe(true);
      expect(norm(x)).toBeLessThan(n ** 2 * norm(b));
    }
  });
});

describe("solve in a coarse precision", () => {
  const A = laplacian(8);
  const b = ones(64).map((_, i) => Math.cos(i));

  it.each([
    ["float32", 1e-4],
    ["float64", 1e-8],
  ])("meets the default tolerance of %s", (precision, rtol) => {
    for (const { id } of methods.solvers) {
      const { converged, relativeResidual, message } = solve(A, b, { precision, method: id });
      expect(converged, `${id} ${message}`).toBe(true);
      expect(relativeResidual).toBeLessThanOrEqual(rtol);
    }
  });

  it("refuses a column of b that rounds to zero, but not one that is zero", () => {
    const columns = (factor) => ({
      rows: 64,
      cols: 2,
      data: Float64Array.of(...b, ...b.map((v) => v * factor)),
    });
    expect(() => solve(A, columns(1e-50), { precision: "float32" })).toThrow(/column 2 of b/);
    expect(solve(A, columns(0), { precision: "float32" }).converged).toBe(true);
  });

  it.each([1e50, 1e38, 1e-40, 1e-50])("auto leaves float32 cycles for entries near %d", (scale) => {
    const two = { rows: 64, cols: 2, data: Float64Array.of(...b, ...ones(64)) };
    for (const preconditioner of ["none", "jacobi", "ilu0", "auto"]) {
      for (const rhs of [b, two]) {
        const result = solve(times(A, scale), rhs, { cyclePrecision: "float32", preconditioner });
        expect(result.converged, `${preconditioner} ${result.message}`).toBe(true);
      }
    }
    const scaling = (x) => x.map((v, i) => v * scale * (i + 1));
    expect(solve(scaling, two, { cyclePrecision: "float32" }).converged).toBe(true);
  });

  it("a named method still refuses them", () => {
    expect(() => solve(times(A, 1e50), b, { method: "mixed" })).toThrow(/too large for float32/);
  });
});

it("solveByRequests reads its input at the call", () => {
  const [b, x0, data] = [Float64Array.of(2, 4), [1, 0], Float64Array.of(1, 0, 0, 1)];
  const options = { x0, preconditioner: { rows: 2, cols: 2, data } };
  const requests = solveByRequests(b, options);
  for (const array of [b, x0, data]) array.fill(Number.NaN);
  options.precision = "float32";
  let step = requests.next();
  while (!step.done) step = requests.next(step.value.x.map((v) => 2 * v));
  expect(step.value.x).toEqual(Float64Array.of(1, 2));
});

describe("a function that forgets to return", () => {
  const said = /returned nothing and left out zero/;
  const forgetful = (x) => {
    x.map((v) => 2 * v);
  };

  it("is named as the cause", async () => {
    expect(() => solve(forgetful, [1, 2])).toThrow(said);
    expect(() => solve([[2]], [1], { preconditioner: forgetful })).toThrow(
      /preconditioner returned/,
    );
    expect(() => eigs(forgetful, { rows: 5 })).toThrow(said);
    expect(solve((x, _) => forgetful(x), [1, 2]).message).toMatch(said);
    expect((await solveAsync(async (x) => forgetful(x), [1, 2])).message).toMatch(said);
  });

  it("is not mistaken for one that writes a zero product", () => {
    const doubling = (x, out) => out.set(x.map((v) => 2 * v));
    expect(solve(doubling, [2, 4], { x0: [0, 0] }).message).toMatch(/^converged[^;]*$/);
  });
});

describe("sizes past all need", () => {
  const [A, b] = [laplacian(4), ones(16)];

  it("a restart that does not fit in memory is named", () => {
    const options = { restart: 1e9, backend: "wasm" };
    for (const method of ["auto", "fgmres", "lean", "simpler", "s-step", "block-gmres"]) {
      const run = () => solve((x) => x, ones(1e6), { ...options, method });
      expect(run, method).toThrow(MemoryError);
      expect(run).toThrow(/restart/);
    }
    expect(() => eigs((x) => x, { ...options, rows: 1e5 })).toThrow(/restart/);
  });

  it("depths cost no more than the matrix has levels", () => {
    for (const options of [
      (depth) => ({ preconditioner: `ras:overlap=${depth}` }),
      (depth) => ({ preconditioner: `underlap:depth=${depth}` }),
      (ghostDepth) => ({ method: "s-step", powers: "natural", ghostDepth }),
    ]) {
      expect(solve(A, b, options(1e12)).x).toEqual(solve(A, b, options(16)).x);
    }
  });

  it("a sketch far longer than the vectors is refused", () => {
    const sketchSize = 1e8;
    for (const run of [
      () => solve(A, b, { skeleton: "rbgs", sketchSize }),
      () => eigs(A, { sketchSize }),
      () => qr(A, { muscle: "rgs", sketchSize }),
    ]) {
      expect(run).toThrow(/sketchSize must be at most/);
    }
  });
});
