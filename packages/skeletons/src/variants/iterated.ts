import {
  atOnce,
  blockByBlock,
  type Method,
  papers,
  type Skeleton,
  skeletonOf,
} from "@orthoblock/core";
import { type IterationOptions, iteratedPass, normDrop } from "@orthoblock/muscles";

/** BCGS that projects a block again while one of its columns meets a criterion. */
export function bcgsIteratedWith(
  options: IterationOptions,
  method: Method = { id: "bcgs-iterated" },
): Skeleton {
  return skeletonOf({ ...method, pass: iteratedPass(atOnce, options) });
}

/** BMGS that sweeps a block again while one of its columns meets a criterion. */
export function bmgsIteratedWith(
  options: IterationOptions,
  method: Method = { id: "bmgs-iterated" },
): Skeleton {
  return skeletonOf({ ...method, pass: iteratedPass(blockByBlock, options) });
}

/** The paper names its schemes for single vectors and gives no test. This is the usual one. */
const onceMore: IterationOptions = { criterion: normDrop(Math.SQRT2), mostPasses: 2 };

export const bcgsIterated: Skeleton = bcgsIteratedWith(onceMore, {
  id: "bcgs-iterated",
  aliases: ["ICGS"],
  facts: {
    summary: "BCGS with a second pass where a norm fell by √2",
    paper: papers.gmresRoutines,
    reductions: "≥ 2; for one column 2, or 4 with the second pass",
    lossOfOrthogonality: "no bound",
  },
});

export const bmgsIterated: Skeleton = bmgsIteratedWith(onceMore, {
  id: "bmgs-iterated",
  aliases: ["IMGS"],
  facts: {
    summary: "BMGS with a second sweep where a norm fell by √2",
    paper: papers.gmresRoutines,
    reductions: "≥ k + 1; for one column k + 1, doubled with the second sweep",
    lossOfOrthogonality: "no bound",
  },
});
