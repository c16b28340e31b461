import { allAtOnce, type Facts, factorBlocks, papers, type Skeleton } from "@orthoblock/core";
import {
  cgSolver,
  givensSolver,
  gmresSolver,
  laggedRbgs,
  mgsSolver,
  type RbgsOptions,
  rbgsWith,
  richardsonSolver,
  thenCholQr,
} from "@orthoblock/muscles";
import { doubled } from "@orthoblock/precision";

const facts: Facts = {
  summary: "Randomized block Gram-Schmidt",
  paper: papers.randomizedBlock,
  reductions: "≤ 2 + M; 1 + M with a muscle that makes ΘQ orthonormal",
  lossOfOrthogonality: "uκ",
  holdsFor: "uκ < 1",
};

/**
 * Algorithm 2, with a Householder solve of the sketched least-squares problem. A muscle that does not
 * make ΘQ orthonormal, as an ordinary one, is followed by sketched Cholesky QR, as in Algorithm 6.
 */
export const rbgs: Skeleton = rbgsWith({ id: "rbgs", aliases: ["RBGS", "RGS"], facts });

function variant(name: string, summary: string, options: RbgsOptions): Skeleton {
  return rbgsWith(
    { id: `rbgs-${name}`, facts: { ...facts, summary: `RBGS with ${summary}` } },
    options,
  );
}

export const rbgsGivens: Skeleton = variant("givens", "a small solve by Givens rotations", {
  solver: givensSolver,
});
/** It diverges once S is far from orthonormal. */
export const rbgsRichardson: Skeleton = variant("richardson", "5 Richardson sweeps", {
  solver: richardsonSolver(5),
});
export const rbgsMgs: Skeleton = variant("mgs", "2 sweeps of block MGS on the sketches", {
  solver: mgsSolver(2),
});
export const rbgsCg: Skeleton = variant("cg", "20 steps of CG on the normal equations", {
  solver: cgSolver(20),
});
/** The paper only names it. Here it has the steps of its CG. */
export const rbgsGmres: Skeleton = variant("gmres", "20 steps of GMRES on the normal equations", {
  solver: gmresSolver(20),
});
/** Only X − QC and the storage of Q are in the working precision. */
export const rbgsMixed: Skeleton = variant(
  "mp",
  "the sketches and the muscle in doubled precision",
  {
    sketches: doubled,
  },
);

/** Section 2.4 of the paper on single vectors, for blocks. A block is final one push late. */
export const rbgsLagged: Skeleton = laggedRbgs({
  id: "rbgs-lagged",
  facts: {
    ...facts,
    summary: "RBGS that sketches a remainder together with the next block",
    paper: papers.randomizedGramSchmidt,
    reductions: "1",
  },
});

export const rbgsLaggedMixed: Skeleton = laggedRbgs(
  {
    id: "rbgs-lagged-mp",
    facts: {
      ...facts,
      ...rbgsLagged.facts,
      summary: "Lagged RBGS with the sketches in doubled precision",
    },
  },
  { sketches: doubled },
);

/** Remark 2.1: one Cholesky QR of the whole basis makes Q itself orthonormal. */
export const rbgsThenCholQr: Skeleton = {
  ...allAtOnce(
    {
      id: "rbgs-cholqr",
      facts: {
        ...facts,
        summary: "RBGS, then Cholesky QR of all columns",
        reductions: "≤ 2 + M; as RBGS, and 1 more in all",
        lossOfOrthogonality: "u",
      },
    },
    (space, X, widths, muscles) =>
      thenCholQr({
        id: rbgs.id,
        factor: () => factorBlocks(rbgs, space, X, widths, muscles),
      }).factor(space, X),
  ),
  orthonormal: "columns",
  defaultSketch: rbgs.defaultSketch,
};
