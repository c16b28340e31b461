import { atOnce, columnByColumn, type Method, type Muscle, papers } from "@orthoblock/core";
import {
  coefficientSum,
  type IterationOptions,
  iteratedPass,
  normDrop,
} from "../processes/iterated.js";
import { byColumns } from "./by-columns.js";

/**
 * CGS that projects a column again while it meets a criterion.
 *
 * @example
 * cgsIteratedWith({ criterion: normDrop(10), mostPasses: 2 });
 */
export function cgsIteratedWith(
  options: IterationOptions,
  method: Method = { id: "cgs-iterated" },
): Muscle {
  return byColumns(method, iteratedPass(atOnce, options));
}

/** MGS that sweeps a column again while it meets a criterion. */
export function mgsIteratedWith(
  options: IterationOptions,
  method: Method = { id: "mgs-iterated" },
): Muscle {
  return byColumns(method, iteratedPass(columnByColumn, options));
}

const untilHalfIsKept: IterationOptions = { criterion: normDrop(2) };
const byK: IterationOptions = { criterion: normDrop(Math.SQRT2), mostPasses: 2 };
const byL: IterationOptions = { criterion: coefficientSum(0.99), mostPasses: 2 };

export const cgsIterated: Muscle = cgsIteratedWith(untilHalfIsKept, {
  id: "cgs-iterated",
  aliases: ["CGSI"],
  facts: {
    summary: "CGS, repeated until a pass keeps half of the column",
    paper: papers.iterated,
    reductions: "≥ 2s − 1; 2 for each further pass",
    lossOfOrthogonality: "u, observed",
    holdsFor: "any κ",
  },
});

export const mgsIterated: Muscle = mgsIteratedWith(untilHalfIsKept, {
  id: "mgs-iterated",
  aliases: ["MGSCI"],
  facts: {
    summary: "MGS, repeated until a sweep keeps half of the column",
    paper: papers.iterated,
    reductions: "≥ s(s + 1)/2",
    lossOfOrthogonality: "2u√s for K = 2, conjectured",
    holdsFor: "any κ",
  },
});

export const cgs2K: Muscle = cgsIteratedWith(byK, {
  id: "cgs2-k",
  aliases: ["CGS2(K)"],
  facts: {
    summary: "CGS with a second pass where the norm fell by √2",
    paper: papers.selective,
    reductions: "≤ 4s − 3",
    lossOfOrthogonality: "no bound",
  },
});

export const mgs2K: Muscle = mgsIteratedWith(byK, {
  id: "mgs2-k",
  aliases: ["MGS2(K)"],
  facts: {
    summary: "MGS with a second sweep where the norm fell by √2",
    paper: papers.selective,
    reductions: "≤ s² + s − 1",
    lossOfOrthogonality: "no bound",
  },
});

export const cgs2L: Muscle = cgsIteratedWith(byL, {
  id: "cgs2-l",
  aliases: ["CGS2(L)"],
  facts: {
    summary: "CGS with a second pass where Σ|r| exceeds 0.99 of the rest",
    paper: papers.selective,
    reductions: "≤ 4s − 3",
    lossOfOrthogonality: "u, observed",
    holdsFor: "uκ < 1",
  },
});

export const mgs2L: Muscle = mgsIteratedWith(byL, {
  id: "mgs2-l",
  aliases: ["MGS2(L)"],
  facts: {
    summary: "MGS with a second sweep where Σ|r| exceeds 0.99 of the rest",
    paper: papers.selective,
    reductions: "≤ s² + s − 1",
    lossOfOrthogonality: "u/(1 − L)",
    holdsFor: "uκ < 1",
  },
});
