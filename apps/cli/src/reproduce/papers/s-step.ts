// The papers on deterministic s-step GMRES.
import { papers } from "@orthoblock/core";
import { between, type Claim, keeps, largest, only, type Reading, ratio } from "../claims.js";
import { range } from "../experiments/matrices.js";
import { convergence, cycleCurves } from "../experiments/solves.js";
import { kappaPlot, sweepCurves } from "../experiments/sweeps.js";
import type { Paper } from "../figure.js";

export const caGmresThesis: Paper = {
  citation: papers.caGmresThesis,
  figures: [
    {
      number: "Figures 3 to 18",
      shows:
        "The numerical experiments with CA-GMRES. The thesis is a draft: most captions are " +
        "placeholders and the text does not discuss the results.",
      changes:
        "So this redraws no single figure. It tests what the text says of the bases, by the " +
        "residual after one cycle against the step.",
      experiment: cycleCurves({
        matrix: "logscaled-diagonal:size=4000,kappa=1e5",
        rhs: "b = Ax for a noisy sine x",
        common: { restart: 60, rtol: 0, maxCycles: 1 },
        values: [5, 10, 15, 20, 30],
        solvers: (step) => ({
          GMRES: { method: "gmres" },
          "Newton basis": { method: "ca-gmres", polynomial: "newton", adaptive: false, step },
          "monomial basis": { method: "ca-gmres", polynomial: "monomial", adaptive: false, step },
        }),
        against: "step",
        quantities: ["relativeResidual"],
      }),
      claims: [
        {
          says: "With a Newton basis, one pass of BCGS and TSQR converges as GMRES does.",
          reading: between("relativeResidual", ["Newton basis", "GMRES"]),
          atMost: 1.1,
        },
        {
          says: "A monomial basis becomes too ill conditioned for long steps.",
          reading: between("relativeResidual", ["monomial basis", "GMRES"]),
          atLeast: 2,
        },
      ],
    },
  ],
};

export const twoStage: Paper = {
  citation: papers.twoStage,
  figures: [
    {
      number: "Figure 8",
      shows:
        "The loss of orthogonality of the two-stage method, with panels of 5 and 60 columns, on " +
        "a glued matrix whose κ starts at 1e7 and doubles with each small panel.",
      size: [100000, 180],
      changes:
        "Each width is a matrix of its own. We add the one-stage methods, and count reductions " +
        "in place of the GPU timings of Figures 10 to 12.",
      experiment: sweepCurves({
        inputs: range(30, 180, 30).map((cols) => ({
          matrix: `glued-panels:rows=1000,cols=${cols}`,
          blockSize: 5,
        })),
        skeletons: ["bcgs-pip", "bcgs-pip2", "two-stage"],
        muscles: ["cholqr"],
        against: "columns",
        quantities: ["lossOfOrthogonality", "reductions"],
      }),
      claims: [
        keeps("Two stages reach working precision, though the matrix breaks their condition.", {
          skeleton: ["two-stage"],
        }),
        {
          says: "They need little more than half the reductions of BCGS-PIP2.",
          reading: ratio(
            only("reductions", { skeleton: ["two-stage"], columns: 180 }),
            only("reductions", { skeleton: ["bcgs-pip2"], columns: 180 }),
          ),
          atMost: 0.6,
        },
      ],
    },
  ],
};

function losesMore(says: string, methods: [string, string]): Claim {
  const reading = between("lossOfOrthogonality", methods, { kappa: [1, 1e7] });
  return { says, reading, atLeast: 10 };
}

export const caGmres: Paper = {
  citation: papers.caGmres,
  figures: [
    {
      number: "Figure 13",
      shows:
        "The errors of five ways to orthogonalize a block of 20 or 30 Krylov vectors inside " +
        "CA-GMRES, on the matrix G3_circuit. Its other results are mostly timings on GPUs.",
      changes:
        "We factor blocks of 3 to 19 monomial Krylov vectors of a Laplacian, outside the solver, " +
        "and draw the errors against κ. The paper's CAQR is tsqr.",
      experiment: kappaPlot({
        inputs: range(3, 19, 2).map((powers) => ({
          matrix: `laplacian-krylov-by-vector:size=64,vectors=1,powers=${powers}`,
        })),
        muscles: ["mgs", "cgs", "cholqr", "svqr-scaled", "tsqr"],
        measures: ["lossOfOrthogonality", "residual"],
      }),
      claims: [
        losesMore("CholQR loses more orthogonality than MGS.", ["cholqr", "mgs"]),
        losesMore("So does SVQR.", ["svqr-scaled", "mgs"]),
        losesMore("MGS loses more than CAQR.", ["mgs", "tsqr"]),
        {
          says: "All have about the same, small, residual.",
          reading: largest("residual", { kappa: [1, 1e7] }),
          atMost: 1e-13,
        },
      ],
    },
  ],
};

function iterationRatio(methods: [string, string]): Reading {
  const [above, below] = methods.map((method) => only("iterations", { method: [method] }));
  return ratio(above, below);
}

export const domainDecomposition: Paper = {
  citation: papers.domainDecomposition,
  figures: [
    {
      number: "Figure 11",
      shows:
        "The residual by iteration with overlapping and underlapping preconditioners on six " +
        "subdomains, each solved by ILU(0), for a diffusion problem and a circuit.",
      changes:
        "A small 2D Laplacian stands in for both, which have a million rows or more. The six " +
        "subdomains are in one process.",
      experiment: convergence({
        matrix: "laplacian:size=64",
        rhs: "b = A·ones",
        common: { method: "gmres", restart: 30, rtol: 1e-8 },
        solvers: {
          "overlap 2": { preconditioner: "ras:parts=6,overlap=2" },
          "overlap 1": { preconditioner: "ras:parts=6,overlap=1" },
          "block Jacobi": { preconditioner: "block-jacobi:parts=6" },
          "underlap 1": { preconditioner: "underlap:parts=6,depth=1" },
          "underlap 2": { preconditioner: "underlap:parts=6,depth=2" },
          "underlap 2, CA-GMRES": {
            preconditioner: "underlap:parts=6,depth=2",
            method: "ca-gmres",
            step: 10,
            skeleton: "bcgs-iro",
            muscle: "cholqr",
          },
          none: {},
        },
      }),
      claims: [
        {
          says: "Overlap saves iterations.",
          reading: iterationRatio(["overlap 2", "block Jacobi"]),
          atMost: 0.99,
        },
        {
          says: "A deeper underlap costs iterations.",
          reading: iterationRatio(["underlap 2", "underlap 1"]),
          atLeast: 1.01,
        },
        {
          says: "An underlap still saves many over no preconditioner.",
          reading: iterationRatio(["underlap 2", "none"]),
          atMost: 0.75,
        },
        {
          says: "CA-GMRES converges as GMRES does.",
          reading: iterationRatio(["underlap 2, CA-GMRES", "underlap 2"]),
          atLeast: 0.9,
          atMost: 1.1,
        },
      ],
    },
  ],
};
