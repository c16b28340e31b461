// The papers on randomized QR. All three factor the same sampled function, in float32.
import { papers } from "@orthoblock/core";
import { between, type Claim, largest } from "../claims.js";
import { basisCondition } from "../experiments/basis-condition.js";
import { range } from "../experiments/matrices.js";
import type { Paper } from "../figure.js";

const WAVE = {
  matrix: "wave:rows=4000,cols=300",
  columns: range(30, 300, 30),
  sketchSize: 1500,
} as const;

function staysWellConditioned(says: string, method: string): Claim {
  return { says, reading: largest("condition", { method: [method] }), atMost: 5 };
}

function blowsUp(says: string, method: string): Claim {
  return { says, reading: largest("condition", { method: [method] }), atLeast: 1e3 };
}

function worseBy(says: string, methods: [string, string], limits: Partial<Claim>): Claim {
  return { ...limits, says, reading: between("condition", methods) };
}

const ALIKE = { atLeast: 0.1, atMost: 10 } as const;

export const randomizedHouseholder: Paper = {
  citation: papers.randomizedHouseholder,
  figures: [
    {
      number: "Figure 2",
      shows:
        "κ of the basis and of its sketch, column by column, while a sampled function becomes " +
        "singular in single precision.",
      size: [50000, 600],
      experiment: basisCondition({
        ...WAVE,
        deterministic: {
          cgs: { muscle: "cgs" },
          mgs: { muscle: "mgs" },
          houseqr: { muscle: "houseqr" },
        },
        randomized: { rgs: { muscle: "rgs" }, rhqr: { muscle: "rhqr" } },
        quantities: ["condition", "sketchCondition"],
      }),
      claims: [
        {
          says: "The sketch of RHQR's basis stays numerically orthonormal.",
          reading: largest("sketchCondition", { method: ["rhqr"] }),
          atMost: 1.001,
        },
        staysWellConditioned(
          "So the basis stays as well conditioned as the sketch allows.",
          "rhqr",
        ),
        worseBy("RGS becomes unstable once the matrix is singular.", ["rgs", "rhqr"], {
          atLeast: 2,
        }),
        worseBy("RGS does about as well as MGS.", ["rgs", "mgs"], ALIKE),
        blowsUp("The basis of CGS is ill conditioned.", "cgs"),
      ],
    },
  ],
};

export const randomizedGramSchmidt: Paper = {
  citation: papers.randomizedGramSchmidt,
  figures: [
    {
      number: "Figure 5.1a",
      shows:
        "κ of the basis, column by column, for Gram-Schmidt in single precision, and for RGS " +
        "with its small work in double precision (rgs-mp).",
      size: [1000000, 300],
      experiment: basisCondition({
        ...WAVE,
        deterministic: { cgs: { muscle: "cgs" }, mgs: { muscle: "mgs" }, cgs2: { muscle: "cgs2" } },
        randomized: { rgs: { muscle: "rgs" }, "rgs-mp": { muscle: "rgs-mp" } },
        quantities: ["condition"],
      }),
      claims: [
        blowsUp("CGS becomes unstable.", "cgs"),
        blowsUp("So does CGS2, once the matrix is singular.", "cgs2"),
        worseBy("RGS in one precision is about as stable as MGS.", ["rgs", "mgs"], ALIKE),
        staysWellConditioned("RGS in two precisions keeps κ(Q) near 1.", "rgs-mp"),
        worseBy("MGS ends an order of magnitude worse.", ["mgs", "rgs-mp"], { atLeast: 10 }),
      ],
    },
  ],
};

function byBlocks(skeleton: string): { skeleton: string; blockSize: number } {
  return { skeleton, blockSize: 10 };
}

export const randomizedBlock: Paper = {
  citation: papers.randomizedBlock,
  figures: [
    {
      number: "Figure 1a",
      shows:
        "κ of the basis for block Gram-Schmidt in single precision, in blocks of 10. RBGS solves " +
        "its small problem directly or by CG, and in one precision or two.",
      size: [1000000, 300],
      changes:
        "Our rbgs-mp solves the small problem directly, where the paper's uses CG. Its BCGS2 " +
        "normalizes once, which is our bcgs-iro-3s.",
      experiment: basisCondition({
        ...WAVE,
        deterministic: {
          bcgs: byBlocks("bcgs"),
          bmgs: byBlocks("bmgs"),
          "bcgs-iro-3s": byBlocks("bcgs-iro-3s"),
        },
        randomized: {
          rbgs: byBlocks("rbgs"),
          "rbgs-cg": byBlocks("rbgs-cg"),
          "rbgs-mp": byBlocks("rbgs-mp"),
        },
        quantities: ["condition"],
      }),
      claims: [
        blowsUp("BCGS becomes unstable.", "bcgs"),
        blowsUp("So does BCGS2.", "bcgs-iro-3s"),
        worseBy("RBGS in one precision is about as stable as BMGS.", ["rbgs", "bmgs"], ALIKE),
        worseBy("CG is too inexact in one precision.", ["rbgs-cg", "rbgs"], { atLeast: 10 }),
        staysWellConditioned("RBGS in two precisions keeps κ(Q) near 1.", "rbgs-mp"),
      ],
    },
  ],
};
