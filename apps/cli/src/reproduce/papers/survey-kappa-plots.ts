// Section 4 of Carson, Lund, Rozložník and Thomas's survey.
import { bounded, type Claim, keeps, largest, overBound, WORKING_PRECISION } from "../claims.js";
import { logscaledUpTo, range } from "../experiments/matrices.js";
import { inputsOf, kappaPlot } from "../experiments/sweeps.js";
import type { Figure } from "../figure.js";

function glued(family: string, blockSize: number): string[] {
  return range(1, 8).map((digits) => {
    const factor = Number((10 ** (digits / 2)).toPrecision(3));
    return `${family}:rows=1000,cols=200,block-size=${blockSize},kappa=${factor},block-kappa=${factor}`;
  });
}

const GLUING: string =
  "The paper does not say how it divides κ between the whole matrix and its blocks. We give " +
  "both the same factor.";

const STANDARD = { inputs: inputsOf(logscaledUpTo(16, 100, 40), 2) } as const;
/** The paper's call for these plots has blocks of 2, however many powers the matrix has. */
const MONOMIAL = {
  inputs: inputsOf(
    range(2, 12, 2).map((powers) => `monomial:rows=500,cols=120,block-size=${powers}`),
    2,
  ),
} as const;
/** The bounds assume uκ < 1. */
const NONSINGULAR = { kappa: [1, 2e14] } as const;

const BOTH_MEASURES = ["lossOfOrthogonality", "choleskyResidual"] as const;
const LOW_SYNC_BCGS = {
  skeletons: ["bcgs", "bcgs-iro", "bcgs-iro-ls"],
  muscles: ["cgs", "cgs-iro", "cgs-iro-ls"],
  measures: BOTH_MEASURES,
} as const;
const LOW_SYNC_BMGS = {
  skeletons: ["bmgs", "bmgs-svl", "bmgs-cwy"],
  muscles: ["mgs", "mgs-svl", "mgs-lts", "mgs-cwy", "mgs-icwy", "houseqr"],
} as const;

function pythagorean(plain: string, variants: readonly string[]): Claim[] {
  const where = { method: variants, kappa: [1, 1e7] } as const;
  return [
    bounded("The Pythagorean form loses at most about uκ².", 2, where),
    {
      says: "Its Cholesky residual stays at working precision.",
      reading: largest("choleskyResidual", where),
      atMost: WORKING_PRECISION,
    },
    {
      says: "That of the usual form does not.",
      reading: largest("choleskyResidual", { method: [plain] }),
      atLeast: WORKING_PRECISION,
    },
    {
      says: "Its loss of orthogonality follows, and escapes the bound uκ².",
      reading: overBound(2, "lossOfOrthogonality", { method: [plain] }),
      atLeast: 100,
    },
  ];
}

const LAGGED: readonly Claim[] = [
  {
    says: "BCGSI+LS keeps a small Cholesky residual.",
    reading: largest("choleskyResidual", { skeleton: ["bcgs-iro-ls"], ...NONSINGULAR }),
    atMost: WORKING_PRECISION,
  },
  {
    says: "Its loss of orthogonality leaves working precision as κ grows.",
    reading: largest("lossOfOrthogonality", { skeleton: ["bcgs-iro-ls"] }),
    atLeast: WORKING_PRECISION,
  },
];

export const surveyKappaPlots: readonly Figure[] = [
  {
    number: "Figure 4.1",
    shows: "CGS with the usual and with the Pythagorean diagonal, against κ of glued matrices.",
    size: [1000, 200],
    changes: GLUING,
    experiment: kappaPlot({
      inputs: inputsOf(glued("glued-columns", 5)),
      muscles: ["cgs", "cgs-p"],
      measures: BOTH_MEASURES,
    }),
    claims: pythagorean("cgs", ["cgs-p"]),
  },
  {
    number: "Figure 4.2",
    shows: "BCGS and its two Pythagorean forms, against κ of glued matrices.",
    size: [1000, 200],
    changes: GLUING,
    experiment: kappaPlot({
      inputs: inputsOf(glued("glued", 4), 4),
      skeletons: ["bcgs", "bcgs-pip", "bcgs-pio"],
      muscles: ["houseqr"],
      measures: BOTH_MEASURES,
    }),
    claims: pythagorean("bcgs∘houseqr", ["bcgs-pip∘houseqr", "bcgs-pio∘houseqr"]),
  },
  {
    number: "Figure 4.3",
    shows: "BCGSI+ beside BCGS and BMGS, against κ of matrices with spread singular values.",
    size: [100, 40],
    experiment: kappaPlot({
      ...STANDARD,
      skeletons: ["bcgs", "bmgs", "bcgs-iro"],
      muscles: ["cgs", "mgs", "houseqr"],
    }),
    claims: [
      keeps("BCGSI+ stays at working precision with each muscle.", {
        skeleton: ["bcgs-iro"],
        ...NONSINGULAR,
      }),
    ],
  },
  {
    number: "Figure 4.4",
    shows: "BCGSI+LS, with one reduction a block, beside BCGS and BCGSI+.",
    size: [100, 40],
    experiment: kappaPlot({ ...STANDARD, ...LOW_SYNC_BCGS }),
    claims: LAGGED,
  },
  {
    number: "Figure 4.5",
    shows: "The same methods on monomial Krylov vectors, whose κ grows with the number of powers.",
    size: [1000, 240],
    experiment: kappaPlot({ ...MONOMIAL, ...LOW_SYNC_BCGS }),
    claims: LAGGED,
  },
  {
    number: "Figure 4.6",
    shows: "BMGS with seven muscles, against κ.",
    size: [100, 40],
    experiment: kappaPlot({
      ...STANDARD,
      skeletons: ["bmgs"],
      muscles: ["cgs", "mgs", "cgs-ro", "mgs-ro", "cholqr", "cholqr-ro", "houseqr"],
    }),
    claims: [bounded("On these matrices every muscle gives a loss of about uκ.", 1, NONSINGULAR)],
  },
  {
    number: "Figure 4.7",
    shows: "MGS and its four forms with a T factor, against κ.",
    size: [1000, 20],
    experiment: kappaPlot({
      inputs: inputsOf(logscaledUpTo(16, 1000, 20)),
      muscles: ["mgs", "mgs-svl", "mgs-lts", "mgs-cwy", "mgs-icwy"],
    }),
    claims: [bounded("All behave as MGS does, and lose about uκ.", 1, NONSINGULAR)],
  },
  {
    number: "Figure 4.8a",
    shows: "BMGS and its forms with fewer reductions, against κ.",
    size: [100, 40],
    experiment: kappaPlot({ ...STANDARD, ...LOW_SYNC_BMGS }),
    claims: [bounded("All lose about uκ.", 1, NONSINGULAR)],
  },
  {
    number: "Figure 4.8b",
    shows: "The same methods on monomial Krylov vectors.",
    size: [1000, 240],
    experiment: kappaPlot({ ...MONOMIAL, ...LOW_SYNC_BMGS }),
    claims: [
      {
        says: "BMGS-CWY, which normalizes a block late, departs from uκ.",
        reading: overBound(1, "lossOfOrthogonality", { skeleton: ["bmgs-cwy"], ...NONSINGULAR }),
        atLeast: 100,
      },
    ],
  },
];
