import type { Operator, Space } from "@orthoblock/core";
import { copyIn, type Outcome, perArithmetic, type Solver, type Steps } from "@orthoblock/krylov";

/** Milliseconds. */
type Clocks = Record<"products" | "loading" | "solver", number>;

function clocked<T>(clocks: Clocks, name: keyof Clocks, work: () => T): T {
  const start = performance.now();
  const result = work();
  clocks[name] += performance.now() - start;
  return result;
}

function clockedOperator(clocks: Clocks, space: Space, A: Operator): Operator {
  const alone = (work: () => void): void => {
    space.flush();
    clocked(clocks, "products", () => {
      work();
      space.flush();
    });
  };
  return {
    apply: (X, Y) => alone(() => A.apply(X, Y)),
    powers: A.powers && ((...given) => alone(() => A.powers?.(...given))),
  };
}

/**
 * Where the time of `run` goes if it is given `solver`. Orthogonalization includes the small matrices
 * and the update of x; the rest is checking and copying. Products are kept out of the passes that
 * they would be fused with, so this run is a little slower than an ordinary one.
 */
export function timeSplit(solver: Solver, run: (method: Solver) => unknown): string {
  const clocks: Clocks = { products: 0, loading: 0, solver: 0 };
  const start = performance.now();
  run({
    ...solver,
    *solve(space, system, options): Steps<Outcome> {
      const A = perArithmetic(space, (view) => {
        const copy = clocked(clocks, "loading", () => copyIn(system.A, view.arithmetic));
        return clockedOperator(clocks, view, copy);
      });
      const begun = performance.now();
      const outcome = yield* solver.solve(space, { ...system, A }, options);
      clocks.solver = performance.now() - begun;
      return outcome;
    },
  });
  const total = performance.now() - start;
  const orthogonalization = clocks.solver - clocks.products - clocks.loading;
  const rest = total - clocks.products - orthogonalization;
  return Object.entries({ products: clocks.products, orthogonalization, rest })
    .map(([name, part]) => `${name} ${Math.round((100 * part) / total)}%`)
    .join(", ");
}
