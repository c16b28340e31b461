import { type Factorization, type Facts, type Method, type Muscle, papers } from "@orthoblock/core";
import { doubled } from "@orthoblock/precision";
import { defaultSketch } from "../sketcher.js";
import { laggedOrder, leftLookingOrder, type Order, rightLookingOrder } from "./orders.js";
import { RandomizedReflectors, type RhqrOptions } from "./reflectors.js";

/** Randomized Householder QR with any choice of its parts. */
export function rhqrWith(
  method: Method,
  options: RhqrOptions & { readonly order?: Order } = {},
): Muscle {
  const { order = leftLookingOrder } = options;
  return {
    ...method,
    orthonormal: options.trim ? "none" : "sketch",
    defaultSketch,
    factor(space, X): Factorization {
      const reflectors = new RandomizedReflectors(space, X, options);
      order(reflectors, X.cols);
      return reflectors.finish();
    },
  };
}

const facts: Facts = {
  summary: "Randomized Householder QR, left-looking",
  paper: papers.randomizedHouseholder,
  reductions: "2s − 1; one more for each remainder that is exactly zero",
  lossOfOrthogonality: "u",
  holdsFor: "any κ",
};
const oneEach: string = "s; one more for each remainder that is exactly zero";

/**
 * ΨX = (ΨQ)R is a Householder QR, where Ψ keeps the first s rows and sketches the others. That ΨQ
 * stays orthonormal at any κ is observed, not proven.
 */
export const rhqr: Muscle = rhqrWith({ id: "rhqr", aliases: ["RHQR", "RHQR_left"], facts });

export const rhqrLagged: Muscle = rhqrWith(
  {
    id: "rhqr-lagged",
    facts: {
      ...facts,
      summary: "Left-looking RHQR that sketches two columns at a time",
      reductions: oneEach,
    },
  },
  { order: laggedOrder },
);

export const rhqrRight: Muscle = rhqrWith(
  {
    id: "rhqr-right",
    aliases: ["RHQR_right"],
    facts: { ...facts, summary: "Randomized Householder QR, right-looking", reductions: oneEach },
  },
  { order: rightLookingOrder },
);

/** As in the paper's experiments in half precision: T, the norms and the weights are finer. */
export const rhqrMixedSmall: Muscle = rhqrWith(
  {
    id: "rhqr-mp-small",
    facts: { ...facts, summary: "RHQR with the small problems in doubled precision" },
  },
  { small: doubled },
);

const trimFacts: Facts = {
  summary: "RHQR with trimmed sketches, left-looking: Q is only well conditioned",
  paper: facts.paper,
  reductions: facts.reductions,
};

/** Neither Q nor its sketch is orthonormal, and no bound on κ(Q) is known. */
export const trimRhqr: Muscle = rhqrWith(
  { id: "trim-rhqr", aliases: ["trimRHQR", "trimRHQR_left"], facts: trimFacts },
  { trim: true },
);

export const trimRhqrRight: Muscle = rhqrWith(
  {
    id: "trim-rhqr-right",
    aliases: ["trimRHQR_right"],
    facts: {
      ...trimFacts,
      summary: "RHQR with trimmed sketches, right-looking: Q is only well conditioned",
      reductions: oneEach,
    },
  },
  { trim: true, order: rightLookingOrder },
);
