import { Small } from "../small/small.js";
import type { Block } from "../space/block.js";
import type { Space } from "../space/space.js";
import type { Method } from "./facts.js";
import type { Factorization, Muscle } from "./muscle.js";
import type { Pass, Projection } from "./passes.js";
import type { Muscles, Process, Progress, Pushed, Skeleton } from "./skeleton.js";

/**
 * Finishes the block `X` against `Q`, which is empty for the first. It may remember earlier calls.
 * @internal
 */
export type Step = (Q: Block, X: Block) => Projection;

/** A skeleton that finishes each block before it sees the next. `begin` is called once for each run. */
export function blockwise(
  method: Method,
  begin: (space: Space, muscles: Muscles, basis: Block) => Step,
): Skeleton {
  return {
    ...method,
    start(space, basis, muscles): Process {
      const step = begin(space, muscles, basis);
      let columns = 0;
      function push(width: number): Pushed {
        const { S, D, accepted } = step(
          basis.slice(0, columns),
          basis.slice(columns, columns + width),
        );
        columns += accepted;
        return { coefficients: S.above(D.in(S.arithmetic)), columns, final: columns };
      }
      return { push, flush: () => ({ columns, final: columns }) };
    },
  };
}

/** A skeleton that makes the same pass on each block. */
export interface PassSkeleton extends Method {
  /** For every block but the first. */
  readonly pass: Pass;
  /** Makes the first block's muscle from the given one. By default it is the given one. */
  readonly first?: (muscle: Muscle) => Muscle;
}

/**
 * Makes a skeleton of a pass.
 *
 * @example
 * const thrice = skeletonOf({
 *   id: "bcgs-thrice",
 *   pass: reorthogonalized(reorthogonalized(barePass), plainPass),
 * });
 */
export function skeletonOf({ pass, first, ...method }: PassSkeleton): Skeleton {
  return blockwise(method, (space, { muscle, firstMuscle = first?.(muscle) ?? muscle }) => {
    const blocks: Block[] = [];
    const start = (X: Block): Projection => {
      const { R, accepted } = firstMuscle.factor(space, X);
      return { S: new Small(X.arithmetic, 0, X.cols), D: R, accepted };
    };
    return (Q, X) => {
      const projection = Q.cols === 0 ? start(X) : pass(space, Q, X, muscle, blocks);
      if (projection.accepted > 0) blocks.push(X.slice(0, projection.accepted));
      return projection;
    };
  });
}

/** Factors `X`, whose blocks have these widths. */
export type BlockFactor = (
  space: Space,
  X: Block,
  widths: readonly number[],
  muscles: Muscles,
) => Factorization;

/** A skeleton that needs all columns at once: it notes the widths, and does its work in the flush. */
export function allAtOnce(method: Method, factor: BlockFactor): Skeleton {
  return {
    ...method,
    needsAllColumns: true,
    start(space, basis, muscles): Process {
      const widths: number[] = [];
      let columns = 0;
      function push(width: number): Pushed {
        const coefficients = new Small(basis.arithmetic, columns + width, width);
        coefficients.place(columns, 0, Small.identity(basis.arithmetic, width));
        widths.push(width);
        columns += width;
        return { coefficients, columns, final: 0 };
      }
      function flush(): Progress {
        if (widths.length === 0) return { columns, final: columns };
        const { R, accepted } = factor(space, basis.slice(0, columns), widths.splice(0), muscles);
        columns = accepted;
        return { columns, final: columns, correction: { from: 0, T: R } };
      }
      return { push, flush };
    },
  };
}
