// Block Gram-Schmidt in the inner product ⟨Θx, Θy⟩. The paper gives these the names of its muscles.
import { type Facts, papers, type Skeleton } from "@orthoblock/core";
import { mgsSolver, rbgsWith, richardsonSolver } from "@orthoblock/muscles";
import { rbgs } from "./rbgs.js";

const facts: Facts = {
  ...rbgs.facts,
  summary: "BCGS in the sketched inner product",
  paper: papers.randomizedStep,
};

export const rBcgs: Skeleton = rbgsWith(
  {
    id: "rbcgs",
    aliases: ["rCGS"],
    facts: { ...facts, lossOfOrthogonality: "uκ^(n−1), conjectured" },
  },
  { solver: richardsonSolver(1) },
);

/** It projects on one earlier column at a time, but on the sketches alone, which costs no reduction. */
export const rBmgs: Skeleton = rbgsWith(
  {
    id: "rbmgs",
    aliases: ["rMGS"],
    facts: { ...facts, summary: "BMGS in the sketched inner product" },
  },
  { solver: mgsSolver(1, "columns") },
);

/** The paper only names it. Here it projects, sketches the remainder, projects again and factors once. */
export const rBcgs2: Skeleton = rbgsWith(
  {
    id: "rbcgs2",
    aliases: ["rCGS2"],
    facts: {
      ...facts,
      summary: "BCGS with a second projection, in the sketched inner product",
      reductions: "≤ 3 + M; 2 + M with a muscle that makes ΘQ orthonormal",
      lossOfOrthogonality: "uκ; u for blocks of one column",
    },
  },
  { solver: richardsonSolver(1), reproject: true },
);
