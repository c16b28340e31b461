import { loadBlock, norms, plainSpace, readBlock, Small, scaleBy } from "@orthoblock/core";
import { convectionDiffusion, multiply, ones } from "@orthoblock/gallery";
import {
  continued,
  gmres,
  mixed,
  perArithmetic,
  perform,
  restarted,
  solvers,
} from "@orthoblock/krylov";
import { bcgsIro } from "@orthoblock/skeletons";
import { describe, expect, it, vi } from "vitest";

const matrix = convectionDiffusion(12, 2, 0.5, 1);
const n = matrix.rows;

function setUp() {
  const space = plainSpace(n);
  const b = loadBlock(space, { rows: n, cols: 1, data: multiply(matrix, ones(n)) });
  const loads = [];
  const A = perArithmetic(space, (view) => {
    loads.push(view.arithmetic.id);
    return view.sparseProduct(matrix);
  });
  const system = { A, b, x: space.allocate(1) };
  const error = () => Math.max(...readBlock(space, system.x).data.map((x) => Math.abs(x - 1)));
  return { space, system, error, loads };
}

/** Orthonormal in the inner product of a diagonal Θ, which makes every norm read low. */
const weighted = {
  id: "weighted",
  orthonormal: "sketch",
  start(space, basis, muscles) {
    const diagonal = (weight) =>
      space.sparseProduct({
        rows: n,
        cols: n,
        indptr: Int32Array.from({ length: n + 1 }, (_, i) => i),
        indices: Int32Array.from({ length: n }, (_, i) => i),
        data: Float64Array.from({ length: n }, (_, i) => weight(0.05 + (0.5 * i) / n)),
      });
    const [theta, inverse] = [diagonal((w) => w), diagonal((w) => 1 / w)];
    const S = space.allocate(basis.cols);
    const process = bcgsIro.start(space, S, muscles);
    let columns = 0;
    return {
      push(width) {
        const [X, P] = [basis, S].map((block) => block.slice(columns, columns + width));
        theta.apply(X, P);
        const pushed = process.push(width);
        inverse.apply(P, X);
        columns = pushed.columns;
        return pushed;
      },
      flush: () => process.flush(),
      close: () => space.release(S),
    };
  },
};

describe("the driver", () => {
  it("solves on a skeleton of which only a sketch is orthonormal", () => {
    const { space, system, error } = setUp();
    const plain = perform(gmres.solve(space, system, { rtol: 1e-10, restart: 100 }));
    const sketched = perform(
      gmres.solve(space, system, { rtol: 1e-10, restart: 100, skeleton: weighted }),
    );
    expect(sketched.reason).toBe("converged");
    expect(error()).toBeLessThan(1e-8);
    expect(sketched.iterations).toBeLessThanOrEqual(plain.iterations + 6);
  });

  it("makes a solver of a cycle that knows nothing of Arnoldi", () => {
    // Richardson's iteration, whose one step is an iteration and a cycle.
    const richardson = restarted({
      id: "richardson",
      cycle: () =>
        function* ({ space, operator, start, columns, report }) {
          const r = columns("residual", 1);
          yield* operator.apply(start, r);
          scaleBy(space, r, -0.2);
          space.subtractProduct(r, start, Small.identity(space.arithmetic, 1).negated());
          const [after, before] = space.reduce(norms(r), norms(start));
          const y = Small.of(space.arithmetic, 1, 1, () => 0.2);
          const reductions = [after.get(0, 0) / before.get(0, 0)];
          const approximation = { reductions, combination: () => ({ Z: kept, y }) };
          const kept = columns("direction", 1);
          space.copy(kept, start);
          yield* report(approximation);
          return { approximation };
        },
    });
    const { space, system, error } = setUp();
    const outcome = perform(richardson.solve(space, system, { rtol: 1e-10 }));
    expect(outcome).toMatchObject({ reason: "converged", method: "richardson" });
    expect(error()).toBeLessThan(1e-8);
  });

  it("closes every process and releases every block, also when the operator throws", () => {
    const { space, system } = setUp();
    let [open, blocks, products] = [0, 0, 0];
    const [allocate, release] = [space.allocate.bind(space), space.release.bind(space)];
    space.allocate = (cols) => {
      blocks++;
      return allocate(cols);
    };
    space.release = (block) => {
      blocks--;
      release(block);
    };
    const skeleton = {
      id: "counted",
      start(...args) {
        open++;
        return { ...bcgsIro.start(...args), close: () => open-- };
      },
    };
    const A = {
      apply(X, Y) {
        if (++products === 12) throw new Error("the operator failed");
        system.A.apply(X, Y);
      },
    };
    const run = () => perform(gmres.solve(space, { ...system, A }, { skeleton, restart: 5 }));
    expect(run).toThrow("the operator failed");
    expect([open, blocks]).toEqual([0, 0]);
    expect(run().reason).toBe("converged");
    expect([open, blocks]).toEqual([0, 0]);
  });

  it.each([
    ["gmres", false, 8 + 5],
    ["gmres", true, 8 + 6],
    ["fom", false, 8 + 5],
    ["lean", false, 8 + 4],
    ["fgmres", true, 2 * 8 + 6],
    ["simpler", false, 2 * 8 + 4],
    ["mixed", true, 4 + (8 + 4) / 2],
  ])("%s(8), preconditioned: %s, stores %d vectors", (id, preconditioned, vectors) => {
    const { space, system } = setUp();
    const shared = Object.getPrototypeOf(space);
    const allocate = vi.spyOn(shared, "allocate");
    const M = preconditioned ? { apply: (X, Y) => space.copy(Y, X) } : undefined;
    const solver = solvers.find((each) => each.id === id);
    perform(solver.solve(space, { ...system, left: M, right: M }, { restart: 8, maxCycles: 3 }));
    const blocks = allocate.mock.results.map(({ value }) => value);
    allocate.mockRestore();
    const sizes = blocks.map(({ cols, arithmetic }) =>
      arithmetic.id === "float32" ? cols / 2 : cols,
    );
    expect(sizes.reduce((sum, size) => sum + size, 2)).toBe(vectors); // With b and x.
  });

  it("loads the matrix once for each precision, and applies the basis in float32", () => {
    const { space, system, error, loads } = setUp();
    const outcome = perform(mixed.solve(space, system, { rtol: 1e-13 }));
    expect(outcome.cycles.length).toBeGreaterThan(1);
    expect(loads).toEqual(["float32", "float64"]);
    expect(error()).toBeLessThan(1e-11);
  });

  it("lets one solver go on from another, within one budget and one count", () => {
    const { space, system } = setUp();
    const first = perform(mixed.solve(space, system, { maxIterations: 4 }));
    const seen = [];
    const options = { maxIterations: 7, onIteration: ({ iteration }) => seen.push(iteration) };
    const both = perform(continued(first, gmres, space, system, options));
    expect(both).toMatchObject({ iterations: 7, method: "mixed, then gmres" });
    expect(seen).toEqual([5, 6, 7]);
    expect(both.history[5]).toBeLessThan(first.relativeResidual);
  });
});

// In a space that is spread over ranks, only what a reduction returns is the same everywhere.
it.each(solvers.filter(({ hermitian }) => !hermitian))(
  "$id learns of tall vectors by reductions alone",
  (solver) => {
    const { space, system, error } = setUp();
    const shared = Object.getPrototypeOf(space);
    const spies = ["read", "write"].map((call) => vi.spyOn(shared, call));
    const right = { apply: (X, Y) => space.copy(Y, X) };
    const { reason } = perform(
      solver.solve(space, { ...system, right }, { restart: 12, rtol: 1e-5 }),
    );
    const touched = spies.flatMap(({ mock }) => mock.calls).filter(([X]) => X.rows === n);
    vi.restoreAllMocks();
    expect([reason, touched.length]).toEqual(["converged", 0]);
    expect(error()).toBeLessThan(1e-3);
  },
);
