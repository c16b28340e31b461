import {
  compose,
  type Facts,
  type Method,
  type Muscle,
  papers,
  type Skeleton,
} from "@orthoblock/core";
import { doubled } from "@orthoblock/precision";
import { rCholQr } from "../sketched-chol-qr.js";
import { mgsSolver, richardsonSolver } from "./iterative-solvers.js";
import { laggedRbgs } from "./lagged-process.js";
import { type RbgsOptions, rbgsWith } from "./rbgs-process.js";

function onColumns(method: Method, skeleton: Skeleton): Muscle {
  return { ...compose(skeleton, rCholQr, { blockSize: 1 }), ...method };
}

/** Randomized Gram-Schmidt with any choice of its parts: the block process on single columns. */
export function rgsWith(method: Method, options: RbgsOptions = {}): Muscle {
  return onColumns(method, rbgsWith(method, { remainder: "fresh", ...options }));
}

const facts: Facts = {
  summary: "Randomized Gram-Schmidt",
  paper: papers.randomizedGramSchmidt,
  reductions: "2s − 1",
  lossOfOrthogonality: "uκ",
  holdsFor: "uκ < 1",
};

/** Algorithm 2.1: r = argmin ‖Sr − Θw‖, q = w − Qr, and q is divided by ‖Θq‖. */
export const rgs: Muscle = rgsWith({ id: "rgs", aliases: ["RGS"], facts });

/** Remark 2.10: Θq is taken to be Θw − Sr, so the rounding of q goes unseen. */
export const rgsImplicit: Muscle = rgsWith(
  {
    id: "rgs-implicit",
    facts: { ...facts, summary: "RGS with an implicit second sketch", reductions: "s" },
  },
  { remainder: "implicit" },
);

const lagged: Method = {
  id: "rgs-lagged",
  facts: {
    ...facts,
    summary: "RGS that sketches q together with the next column",
    reductions: "s",
  },
};
/** Section 2.4. It computes the same numbers as `rgs`. */
export const rgsLagged: Muscle = onColumns(lagged, laggedRbgs(lagged));

/** Only w − Qr and the storage of Q are in the working precision. */
export const rgsMixed: Muscle = rgsWith(
  {
    id: "rgs-mp",
    aliases: ["multi-precision RGS"],
    facts: { ...facts, summary: "RGS with the sketches in doubled precision" },
  },
  { sketches: doubled },
);

/** As in the experiments of Grigori and Timsit in half precision, sketching is tall work too. */
export const rgsMixedSmall: Muscle = rgsWith(
  {
    id: "rgs-mp-small",
    facts: {
      ...facts,
      summary: "RGS with only the small problems in doubled precision",
      paper: papers.randomizedHouseholder,
    },
  },
  { small: doubled },
);

/** Classical Gram-Schmidt in the product ⟨Θx, Θy⟩. */
export const rCgs: Muscle = rgsWith(
  {
    id: "rcgs",
    aliases: ["rCGS"],
    facts: {
      ...facts,
      summary: "CGS in the sketched inner product",
      paper: papers.randomizedStep,
      lossOfOrthogonality: "uκ^(s−1)",
    },
  },
  { solver: richardsonSolver(1) },
);

/** Modified Gram-Schmidt in the product ⟨Θx, Θy⟩. Its sweep runs on the sketches alone. */
export const rMgs: Muscle = rgsWith(
  {
    id: "rmgs",
    aliases: ["rMGS"],
    facts: { ...facts, summary: "MGS in the sketched inner product", paper: papers.randomizedStep },
  },
  { solver: mgsSolver(1, "columns") },
);

/**
 * The paper only names it. Here it projects, sketches the remainder, projects again and normalizes
 * once; two sweeps on one sketch would leave a loss of uκ.
 */
export const rCgs2: Muscle = rgsWith(
  {
    id: "rcgs2",
    aliases: ["rCGS2"],
    facts: {
      ...facts,
      summary: "CGS with a second projection, in the sketched inner product",
      paper: papers.randomizedStep,
      reductions: "3s − 2",
      lossOfOrthogonality: "u",
    },
  },
  { solver: richardsonSolver(1), reproject: true },
);
