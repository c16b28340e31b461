// Section 3 of Carson, Lund, Rozložník and Thomas's survey.
import type { Muscle, Skeleton } from "@orthoblock/core";
import { cgsSrorWith } from "@orthoblock/muscles";
import { bcgsSrorWith } from "@orthoblock/skeletons";
import { type Claim, fails, keeps, largest, least, only, type Reading, ratio } from "../claims.js";
import { heatmap } from "../experiments/sweeps.js";
import type { Figure } from "../figure.js";

/** The survey replaces dependent columns more readily than our defaults do. */
const REPLACEMENT = { tolerance: 100 } as const;
/** Two digits of room, for singular matrices and for methods that project only once. */
const NEARLY_FULL: number = 1e-11;

const ONE_SYNC: readonly string[] = ["bcgs-iro-ls", "bmgs-cwy"];
const ONE_PASS: readonly string[] = ["bcgs", "bmgs", "bmgs-svl"];
const SKELETONS: readonly (string | Skeleton)[] = [
  ...["bcgs", "bcgs-iro", bcgsSrorWith(REPLACEMENT), "bcgs-iro-ls"],
  ...["bmgs", "bmgs-svl", "bmgs-cwy"],
];
const MUSCLES: readonly (string | Muscle)[] = [
  ...["cgs", "cgs-iro", "cgs-sro", cgsSrorWith(REPLACEMENT), "cgs-iro-ls"],
  ...["mgs", "mgs-svl", "mgs-cwy", "houseqr", "cholqr", "cholqr-ro", "sh-cholqr-roro"],
];

/** How the matrices and methods of single figures depart from the paper's. */
const CHANGES: Readonly<Record<string, string>> = {
  "Figure 3.4": "The paper draws η at random, and ours is 1e-10.",
  "Figure 3.8": "Our repeated and zero columns are numbers 5 and 15, and the paper's 25 and 35.",
  "Figure 3.9":
    "Our cgs-sror compares what is left of a column with its norm on entry, and the authors' " +
    "toolbox compares it with 1. So ours does not replace a column merely for being tiny.",
};
const IN_EVERY_MAP: string =
  "The paper leaves bcgs-sror blank beside muscles other than Stewart's. Ours always uses its own " +
  "muscle, so its row repeats one result.";

function map(
  number: string,
  name: string,
  matrix: string,
  claims: readonly Claim[],
  skeletons: readonly (string | Skeleton)[] = SKELETONS,
): Figure {
  return {
    number,
    shows: `Loss of orthogonality and residual of skeletons against muscles, on ${name}.`,
    size: [10000, 500],
    changes: `${CHANGES[number] ?? ""} ${IN_EVERY_MAP}`.trim(),
    experiment: heatmap({ matrix, blockSize: 10, skeletons, muscles: MUSCLES }),
    claims,
  };
}

function loss(method: string): Reading {
  return only("lossOfOrthogonality", { method: [method] });
}

const SIZE: string = "rows=1000,cols=100";
const HARMLESS: readonly Claim[] = [keeps("No method has any trouble.", {}, NEARLY_FULL)];

export const surveyHeatmaps: readonly Figure[] = [
  map("Figure 3.1", "uniform random entries", `rand-uniform:${SIZE}`, HARMLESS),
  map("Figure 3.2", "normal random entries", `rand-normal:${SIZE}`, HARMLESS),
  map("Figure 3.3", "a rank-deficient matrix", `rank-def:${SIZE},block-size=10`, [
    fails("Skeletons that do not reorthogonalize fail.", { skeleton: [...ONE_PASS, "bmgs-cwy"] }),
    keeps("BCGSI+ copes, whatever its muscle.", { skeleton: ["bcgs-iro"] }, NEARLY_FULL),
  ]),
  map(
    "Figure 3.4",
    "the Läuchli matrix",
    `laeuchli:${SIZE}`,
    [
      fails("CholQR and CholQR+ cannot serve as muscles.", {
        skeleton: [...ONE_PASS, "bcgs-iro"],
        muscle: ["cholqr", "cholqr-ro"],
      }),
      fails("The skeletons with one reduction fail.", { skeleton: ONE_SYNC }),
      fails("BCGSI+ and BMGS lose all orthogonality with MGS-SVL.", {
        method: ["bcgs-iro∘mgs-svl", "bmgs∘mgs-svl"],
      }),
      {
        says: "Once they use the muscle's T factor, both are as good as BMGS-SVL.",
        reading: ratio(
          largest("lossOfOrthogonality", { method: ["bcgs-iro-t∘mgs-svl", "bmgs-t∘mgs-svl"] }),
          loss("bmgs-svl∘mgs-svl"),
        ),
        atMost: 10,
      },
    ],
    [...SKELETONS, "bcgs-iro-t", "bmgs-t"],
  ),
  map("Figure 3.5", "blocks of monomial Krylov vectors", `monomial:${SIZE},block-size=10`, [
    {
      says: "The methods that use a Cholesky factorization finish.",
      reading: largest("residual", { muscle: ["cholqr", "cholqr-ro", "sh-cholqr-roro"] }),
      atMost: 1,
    },
    {
      says: "BCGSI+ does worse with MGS-SVL than with a stable muscle.",
      reading: ratio(loss("bcgs-iro∘mgs-svl"), loss("bcgs-iro∘houseqr")),
      atLeast: 10,
    },
  ]),
  // On fewer columns the monomial sequence is not singular enough to part the best methods.
  map("Figure 3.6", "one long monomial Krylov sequence", "s-step:rows=2000,cols=200", [
    keeps("BCGSS+rpl factors it.", { method: ["bcgs-sror∘cgs-sror"] }, NEARLY_FULL),
    fails("Not even BCGSI+ with Householder QR does.", { method: ["bcgs-iro∘houseqr"] }),
    fails("Nor does any other skeleton.", { skeleton: [...ONE_PASS, "bcgs-iro", ...ONE_SYNC] }),
  ]),
  map("Figure 3.7", "a Newton basis", `newton:${SIZE}`, [
    keeps("One reduction a block gives nearly full accuracy.", { skeleton: ONE_SYNC }, NEARLY_FULL),
  ]),
  map("Figure 3.8", "Stewart's matrix, with a repeated and a zero column", `stewart:${SIZE}`, [
    keeps("BCGSS+rpl copes.", { method: ["bcgs-sror∘cgs-sror"] }, NEARLY_FULL),
    ...["cgs-sro", "cgs-sror", "houseqr"].map((muscle) =>
      keeps(`So does BCGSI+ with ${muscle}.`, { method: [`bcgs-iro∘${muscle}`] }, NEARLY_FULL),
    ),
    fails("The other skeletons fail.", { skeleton: [...ONE_PASS, ...ONE_SYNC] }),
  ]),
  map("Figure 3.9", "a matrix with half of its singular values zero", `stewart-extreme:${SIZE}`, [
    {
      says: "Replacing dependent columns gains BCGSI+ nearly ten digits of orthogonality.",
      reading: ratio(loss("bcgs-iro∘cgs-sro"), loss("bcgs-iro∘cgs-sror")),
      atLeast: 1e8,
    },
    {
      says: "BCGSI+ with CholQR does not finish.",
      reading: least("residual", { method: ["bcgs-iro∘cholqr"] }),
      atLeast: 1,
    },
  ]),
];
