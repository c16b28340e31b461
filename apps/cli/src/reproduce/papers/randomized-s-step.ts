// The papers on randomized s-step GMRES.
import { papers } from "@orthoblock/core";
import { largest, only, type Reading, ratio } from "../claims.js";
import { convergence, cycleCurves } from "../experiments/solves.js";
import type { Paper } from "../figure.js";

const MONOMIAL = { polynomial: "monomial", step: 5 } as const;
const SKETCHED = { ...MONOMIAL, sketch: "countsketch", sketchSize: 600 } as const;

export const adaptiveStep: Paper = {
  citation: papers.adaptiveStep,
  figures: [
    {
      number: "Figure 1",
      shows:
        "The residual by iteration of deterministic, randomized and truncated s-step GMRES, on " +
        "the hard matrix e20r5000. Its other figures are mostly timings on a cluster.",
      size: [4241, 4241],
      changes:
        "A diagonal matrix with ten outlying eigenvalues stands in, without a preconditioner. " +
        "The step is at most 5, and we draw one CountSketch of 600 rows, not a mean of 20. " +
        "The randomized methods do not aim at an orthonormal basis.",
      experiment: convergence({
        matrix: "outliers:size=2000",
        rhs: "b = Ax for a noisy sine x",
        common: { restart: 60, rtol: 1e-12 },
        solvers: {
          gmres: { method: "gmres" },
          "bcgsi2-gmres": { method: "bcgsi2-gmres", ...MONOMIAL },
          "rbgs-gmres": { method: "rbgs-gmres", ...SKETCHED },
          "rtbgs-gmres": { method: "rtbgs-gmres", ...SKETCHED },
        },
      }),
      claims: [
        {
          says: "The truncated method must restart early, since its basis is ill conditioned.",
          reading: only("firstCycle", { method: ["rtbgs-gmres"] }),
          atMost: 59,
        },
        {
          says: "That slows its convergence.",
          reading: ratio(
            only("iterations", { method: ["rtbgs-gmres"] }),
            only("iterations", { method: ["rbgs-gmres"] }),
          ),
          atLeast: 1.1,
        },
      ],
    },
  ],
};

const [RANDOMIZED, DETERMINISTIC]: readonly string[] = ["RBGS (RGS/RGS)", "BGS (CGS/CGS2)"];
const NEWTON = { method: "s-step", adaptive: false, polynomial: "newton" } as const;

function residualOf(method: string, step: number): Reading {
  return only("relativeResidual", { method: [method], step });
}

export const randomizedStep: Paper = {
  citation: papers.randomizedStep,
  figures: [
    {
      number: "Figure 8",
      shows:
        "The least residual that s-step GMRES reaches with randomized and with deterministic " +
        "block Gram-Schmidt, for steps from 5 to 50, on the matrix SiH4.",
      size: [5041, 5041],
      changes:
        "A diagonal matrix stands in. We draw the residual at the end of one cycle, from one " +
        "sketch of 362 rows. Our Newton shifts are in Leja's order; the paper names no order.",
      experiment: cycleCurves({
        matrix: "logscaled-diagonal:size=1000,kappa=100",
        rhs: "a Gaussian b",
        common: { restart: 180, rtol: 0, maxCycles: 1 },
        values: [5, 10, 20, 30, 40, 50],
        solvers: (step) => ({
          GMRES: { method: "gmres" },
          [RANDOMIZED]: {
            ...NEWTON,
            step,
            skeleton: "rbgs",
            muscle: "rgs",
            sketchSize: 362,
            hessenberg: "explicit",
          },
          [DETERMINISTIC]: { ...NEWTON, step, skeleton: "bcgs", muscle: "cgs-iro" },
        }),
        against: "step",
        quantities: ["relativeResidual"],
      }),
      claims: [
        {
          says: "For short steps both come near working precision.",
          reading: largest("relativeResidual", { method: [RANDOMIZED, DETERMINISTIC], step: 5 }),
          atMost: 1e-12,
        },
        ...[30, 50].map((step) => ({
          says: `At a step of ${step} the deterministic method is much less accurate.`,
          reading: ratio(residualOf(DETERMINISTIC, step), residualOf(RANDOMIZED, step)),
          atLeast: 10,
        })),
      ],
    },
  ],
};
