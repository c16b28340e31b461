import { lookUp, readBlock } from "@orthoblock/core";
import { multiply, noisySine } from "@orthoblock/gallery";
import { methods, solve } from "orthoblock";

export { conditionOf, lossOf, sketched } from "../../../skeletons/test/randomized-support.js";

export const usualRhs = (A) => multiply(A, noisySine(A.rows));

/** Exactly one cycle, which no tolerance ends. */
export const cycleOf = (A, b, restart, options) =>
  solve(A, b, { restart, rtol: 0, maxCycles: 1, ...options });

/** Runs cycles, and gives each the `ratio` of its true residual to that of GMRES. */
export function besideGmres(A, restart, b = usualRhs(A)) {
  const least = cycleOf(A, b, restart, { method: "gmres" }).relativeResidual;
  return (options) => {
    const result = cycleOf(A, b, restart, options);
    return { ...result, ratio: result.cycles[0].relativeResidual / least };
  };
}

/** The same skeleton, which keeps its last basis as `Q`, and its `sketch`. */
export function watched(choice) {
  const skeleton =
    typeof choice === "string" ? lookUp("skeleton", choice, methods.skeletons) : choice;
  const watcher = {
    ...skeleton,
    start(space, basis, muscles) {
      const process = skeleton.start(space, basis, muscles);
      return {
        push: (width) => process.push(width),
        flush: () => process.flush(),
        sketched: process.sketched && (() => process.sketched()),
        close() {
          watcher.Q = readBlock(space, basis.slice(0, process.flush().columns));
          watcher.sketch = process.sketched?.().sketch;
          process.close?.();
        },
      };
    },
  };
  return watcher;
}
