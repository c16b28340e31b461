// The papers on deterministic QR factorizations, other than the survey.
import { papers } from "@orthoblock/core";
import { grows, keeps, largest, least, only, type Reading, ratio } from "../claims.js";
import { logscaledUpTo } from "../experiments/matrices.js";
import { inputsOf, kappaPlot, sweepCurves } from "../experiments/sweeps.js";
import type { Paper } from "../figure.js";

export const parallel: Paper = {
  citation: papers.parallel,
  figures: [
    {
      number: "Figures 2, 5 and 8",
      shows: "The loss of orthogonality of CGS, MGS and TSQR against κ, in a figure each.",
      size: [2000, 200],
      changes: "The three share one plot. We leave out κ(Q) and the runs on several processes.",
      experiment: kappaPlot({
        inputs: inputsOf(logscaledUpTo(15, 500, 50)),
        muscles: ["cgs", "mgs-rows", "tsqr-flat", "tsqr"],
      }),
      claims: [
        grows("CGS follows uκ².", "cgs", 2, 2e8),
        grows("MGS follows uκ.", "mgs-rows", 1, 2e15),
        keeps("TSQR stays at working precision for every κ.", { method: ["tsqr-flat", "tsqr"] }),
      ],
    },
  ],
};

export const cgsRounding: Paper = {
  citation: papers.cgsRounding,
  figures: [
    {
      number: "Figure 1",
      shows: "The loss of orthogonality of CGS, MGS, Cholesky QR and CGS2 for κ from 10 to 1e8.",
      size: [200, 100],
      experiment: kappaPlot({
        inputs: inputsOf(logscaledUpTo(8, 200, 100)),
        muscles: ["cgs", "mgs", "cholqr", "cgs2"],
      }),
      claims: [
        grows("The loss of CGS is proportional to κ².", "cgs", 2, 2e8),
        grows("Cholesky QR behaves as CGS does.", "cholqr", 2, 2e7),
        grows("The loss of MGS is proportional to κ.", "mgs", 1, 2e8),
        keeps("Two passes of CGS are enough.", { method: ["cgs2"] }),
      ],
    },
  ],
};

function scheme(skeleton: string, blockSize: number): Reading {
  return only("lossOfOrthogonality", { skeleton: [skeleton], blockSize });
}

export const mixedGramSchmidt: Paper = {
  citation: papers.mixedGramSchmidt,
  figures: [
    {
      number: "Figure 4",
      shows:
        "A table of the loss of orthogonality against the block size, on a perturbed Läuchli " +
        "matrix. Cholesky QR runs once, twice (2) or in mixed precision (m) inside BCGS and BMGS.",
      size: [1024, 512],
      changes: "We draw six of its ten schemes as curves, and add their global reductions.",
      experiment: sweepCurves({
        inputs: [16, 32, 64, 128, 256].map((blockSize) => ({
          matrix: "perturbed-laeuchli:rows=512,cols=256",
          blockSize,
        })),
        skeletons: ["bcgs", "mb2cgs", "bmgs-right", "mbmgs", "b2mgs", "mb1.5mgs"],
        muscles: ["cholqr"],
        against: "blockSize",
        xScale: "log",
        quantities: ["lossOfOrthogonality", "reductions"],
      }),
      claims: [
        {
          says: "With 16 blocks, a better muscle does nothing for BCGS: 4.0e-7 against 4.8e-7.",
          reading: ratio(scheme("bcgs", 16), scheme("mb2cgs", 16)),
          atLeast: 0.1,
          atMost: 10,
        },
        {
          says: "It gains BMGS two digits: 7.8e-9 against 3.3e-11.",
          reading: ratio(scheme("bmgs-right", 16), scheme("mb1.5mgs", 16)),
          atLeast: 10,
        },
        {
          says: "With one block, mixed precision gains nearly seven: 1.6e-5 against 2.8e-12.",
          reading: ratio(scheme("bmgs-right", 256), scheme("mbmgs", 256)),
          atLeast: 1e5,
        },
      ],
    },
  ],
};

const FROM_TSQR: readonly string[] = ["tsqr", "tsqr-hr-simple", "tsqr-hr", "yamamoto"];

export const reconstruction: Paper = {
  citation: papers.reconstruction,
  figures: [
    {
      number: "Figure 4",
      shows:
        "Times of Householder QR, of TSQR, and of three ways to get a Householder-like Q from " +
        "TSQR, on up to 9216 cores.",
      changes:
        "We do not time a cluster. We count global reductions against the number of columns, " +
        "and measure stability. A count says nothing about bandwidth or flops.",
      experiment: sweepCurves({
        inputs: [4, 8, 16, 32, 64].map((cols) => ({
          matrix: `logscaled:rows=4000,cols=${cols},kappa=1e12`,
        })),
        muscles: ["houseqr", ...FROM_TSQR],
        against: "columns",
        xScale: "log",
        quantities: ["reductions", "lossOfOrthogonality"],
      }),
      claims: [
        {
          says: "Householder QR is slowest, in part because it synchronizes for every column.",
          reading: ratio(
            least("reductions", { method: ["houseqr"], columns: 32 }),
            largest("reductions", { method: FROM_TSQR, columns: 32 }),
          ),
          atLeast: 4,
        },
        keeps("The reconstruction is as stable as Householder QR.", {}),
      ],
    },
  ],
};
