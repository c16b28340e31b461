import {
  type Block,
  blockwise,
  cholesky,
  gram,
  InputError,
  leastSingularPair,
  type Method,
  papers,
  project,
  type Skeleton,
  Small,
  type Space,
} from "@orthoblock/core";

export interface DynamicOptions {
  /** The most that 1/σ_min of a part may be, once its columns have unit norm. 10 by default. */
  readonly condition?: number;
}

/** How many leading columns of W are well enough conditioned; at least one. */
function safeWidth(space: Space, W: Block, limit: number): number {
  if (W.cols === 1) return 1;
  const [G] = space.reduce(gram(W));
  const { divide, sqrt } = G.arithmetic;
  const { R, accepted } = cholesky(G);
  const scaled = Small.of(R.arithmetic, accepted, accepted, (i, j) =>
    divide(R.get(i, j), sqrt(G.get(j, j))),
  );
  let width = 1;
  while (width < accepted && leastSingularPair(scaled, width + 1, 0.1).value * limit >= 1) width++;
  return width;
}

/**
 * BMGS that cuts each block into parts on which even a weak muscle is accurate. The survey only
 * outlines Vanderstraeten's method. Ours takes the longest well-conditioned run of the projected
 * columns, judged by their Gram matrix.
 */
export function dynamicBmgsWith(
  { condition = 10 }: DynamicOptions,
  method: Method = { id: "dbmgs" },
): Skeleton {
  if (!(condition >= 1)) throw new InputError(`condition must be at least 1, got ${condition}`);
  return blockwise(method, (space, { muscle, firstMuscle = muscle }) => {
    const parts: Block[] = [];
    return (Q, X) => {
      const S = Q.cols === 0 ? new Small(X.arithmetic, 0, X.cols) : project(space, parts, X)[0];
      const D = new Small(X.arithmetic, X.cols, X.cols);
      for (let from = 0; from < X.cols; ) {
        const to = from + safeWidth(space, X.slice(from), condition);
        const { R, accepted } = (Q.cols === 0 ? firstMuscle : muscle).factor(
          space,
          X.slice(from, to),
        );
        const part = X.slice(from, from + accepted);
        D.place(from, from, R);
        parts.push(part);
        if (from + accepted < to) return { S, D, accepted: from + accepted };
        if (to < X.cols) D.place(from, to, project(space, [part], X.slice(to))[0]);
        from = to;
      }
      return { S, D, accepted: X.cols };
    };
  });
}

export const dynamicBmgs: Skeleton = dynamicBmgsWith(
  {},
  {
    id: "dbmgs",
    aliases: ["DBMGS"],
    facts: {
      summary: "BMGS on parts that are cut to be well conditioned",
      paper: papers.survey,
      reductions: "≥ k + M",
      lossOfOrthogonality: "uκ, also with MGS as the muscle",
      holdsFor: "uκ < 1",
    },
  },
);
