// The forms of RBGS for s-step solvers, by how many sketches they take afresh.
import { type Facts, papers, type Skeleton } from "@orthoblock/core";
import { rbgsWith } from "@orthoblock/muscles";

const facts: Facts = {
  summary: "RBGS that sketches each block, its remainder and its Q",
  paper: papers.adaptiveStep,
  reductions: "≤ 3 + M; 2 + M with a muscle that makes ΘQ orthonormal, so 3 with rcholqr",
  lossOfOrthogonality: "uκ",
  holdsFor: "uκ < 1",
};

/** Algorithm 1. The paper's muscle is sketched Cholesky QR. */
export const rbgsExplicit: Skeleton = rbgsWith(
  { id: "rbgs-explicit", facts },
  { resketch: "at-once" },
);

/** The remainder's sketch is taken to be P − SC, so it calls no muscle. */
export const rbgsImplicit: Skeleton = rbgsWith(
  {
    id: "rbgs-implicit",
    facts: { ...facts, summary: "RBGS with an implicit sketch of the remainder", reductions: "2" },
  },
  { remainder: "implicit", resketch: "at-once" },
);

/** As `rbgsImplicit`, with ΘQ postponed to the next block's reduction. Q itself is final at once. */
export const rbgsPostponed: Skeleton = rbgsWith(
  {
    id: "rbgs-postponed",
    facts: { ...facts, summary: "Implicit RBGS with the sketch of Q postponed", reductions: "1" },
  },
  { remainder: "implicit", resketch: "postponed" },
);

export interface RtbgsOptions {
  /** t, the number of latest columns that a block is projected on. */
  readonly truncation: number;
}

/** `rbgsPostponed` against the latest t columns only. Nothing bounds κ(Q). */
export function rtbgsWith({ truncation }: RtbgsOptions): Skeleton {
  return rbgsWith(
    {
      id: "rtbgs",
      aliases: ["RTBGS"],
      facts: {
        summary: `Postponed RBGS, truncated to the last ${truncation} columns`,
        paper: papers.adaptiveStep,
        reductions: "1",
      },
    },
    { remainder: "implicit", resketch: "postponed", truncation },
  );
}

export const rtbgs: Skeleton = rtbgsWith({ truncation: 8 });
