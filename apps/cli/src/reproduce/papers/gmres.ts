// The papers on GMRES that makes one basis vector at a time.
import { papers } from "@orthoblock/core";
import type { SolveOptions } from "orthoblock";
import { type Claim, largest, least, only, ratio, WORKING_PRECISION } from "../claims.js";
import { range } from "../experiments/matrices.js";
import { convergence, cycleCurves } from "../experiments/solves.js";
import type { Paper } from "../figure.js";

const MODIFIED: readonly string[] = ["MGS", "one-reduction MGS"];
const TWICE: readonly string[] = ["two-reduction CGS2"];

export const lowSync: Paper = {
  citation: papers.lowSync,
  figures: [
    {
      number: "Figure 1",
      shows:
        "The residual of GMRES and Paige's measure of lost orthogonality, by iteration, on " +
        "Simoncini and Szyld's diagonal matrix.",
      size: [100, 100],
      changes: "The paper draws one residual. We draw the solver's estimate and the true one.",
      experiment: cycleCurves({
        matrix: "simoncini:size=100",
        rhs: "a Gaussian b",
        common: {
          method: "gmres",
          rtol: 0,
          maxCycles: 1,
          breakdownTolerance: 0,
          paigeMeasure: true,
        },
        values: range(5, 95, 3),
        solvers: (restart) => ({
          [MODIFIED[0]]: { skeleton: "bmgs", restart },
          [MODIFIED[1]]: { skeleton: "bmgs-cwy", restart },
          [TWICE[0]]: { skeleton: "bcgs2-lagged", restart },
        }),
        against: "iteration",
        quantities: ["estimate", "relativeResidual", "paigeMeasure"],
      }),
      claims: [
        {
          says: "With either form of MGS, ‖S‖₂ reaches 1 near iteration 80.",
          reading: least("paigeMeasure", { method: MODIFIED, iteration: [83, 95] }),
          atLeast: 0.9,
        },
        {
          says: "The residual then stalls near 1e-7.",
          reading: least("estimate", { method: MODIFIED }),
          atLeast: 1e-9,
          atMost: 1e-5,
        },
        {
          says: "With CGS2, ‖S‖₂ stays at working precision.",
          reading: largest("paigeMeasure", { method: TWICE }),
          atMost: WORKING_PRECISION,
        },
        {
          says: "With CGS2 the residual goes on to 1e-18, if that means the estimate.",
          reading: least("estimate", { method: TWICE }),
          atMost: 1e-16,
        },
        {
          says: "The same, if it means the true residual.",
          reading: least("relativeResidual", { method: TWICE }),
          atMost: 1e-16,
        },
      ],
    },
  ],
};

function inThreePrecisions(name: string, skeleton: string): Record<string, SolveOptions> {
  return {
    [`${name}, float64`]: { method: "gmres", skeleton },
    [`${name}, mixed`]: { method: "mixed", skeleton },
    [`${name}, float32`]: { method: "gmres", skeleton, precision: "float32" },
  };
}

function asManyIterations(name: string): Claim {
  const [mixed, double] = ["mixed", "float64"].map((precision) =>
    only("iterations", { method: [`${name}, ${precision}`] }),
  );
  return {
    says: `With ${name}, mixed precision mostly needs as many iterations as double precision.`,
    reading: ratio(mixed, double),
    atLeast: 0.8,
    atMost: 1.25,
  };
}

export const mixedGmres: Paper = {
  citation: papers.mixedGmres,
  figures: [
    {
      number: "Figure 1",
      shows:
        "How much sooner GMRES in mixed and in single precision reaches a backward error of " +
        "1e-10 than in double precision, on a GPU and without a preconditioner.",
      changes:
        "We do not time a GPU. We draw what the gain rests on: whether the cheaper iterations " +
        "converge as fast. One gallery matrix stands in for the paper's collection.",
      experiment: convergence({
        matrix: "convection-diffusion:size=48,dimensions=2,convection=0.1",
        rhs: "b = Ax for a uniform random x",
        common: { restart: 100, stop: "backward-error", rtol: 1e-10, maxCycles: 6 },
        solvers: { ...inThreePrecisions("MGS", "MGS"), ...inThreePrecisions("CGS2", "CGS2") },
      }),
      claims: ["MGS", "CGS2"].map(asManyIterations),
    },
  ],
};
