import {
  byMuscle,
  columnByColumn,
  type Pass,
  papers,
  passOf,
  plainPass,
  type Skeleton,
  skeletonOf,
} from "@orthoblock/core";
import { cholQr, rCholQr, tsqr } from "@orthoblock/muscles";
import { bcgs, bcgsIro, bcgsIroP2s, rbgsPostponed } from "@orthoblock/skeletons";
import { galerkin } from "../arnoldi/galerkin.js";
import type { Cycle } from "../driver/cycle.js";
import { restarted } from "../driver/restarted.js";
import { ARNOLDI_OPTIONS, type SolverOptions } from "../driver/settings.js";
import type { Solver } from "../driver/solver.js";
import { SKETCH_OPTIONS } from "../randomized/sketching.js";
import { SKETCHED_PATIENCE } from "../randomized/solvers.js";
import { type TruncatedOptions, truncatedCycle } from "../randomized/truncated-cycle.js";
import { newton } from "./bases.js";
import { type SStepOptions, sStepCycle } from "./cycle.js";

const OF_ALL: readonly string[] = [
  ...["step", "polynomial", "basis", "adaptive", "conditionLimit", "ritzValues"],
  ...["powers", "parts", "ghostDepth"],
];
const takes: readonly string[] = [...ARNOLDI_OPTIONS, ...OF_ALL, "hessenberg"];

const usual: SolverOptions<SStepOptions> = { step: 5, skeleton: bcgsIroP2s, muscle: cholQr };
const sketched: SolverOptions<SStepOptions> = {
  step: 5,
  skeleton: rbgsPostponed,
  muscle: rCholQr,
  patience: SKETCHED_PATIENCE,
};

/**
 * GMRES that makes `step` vectors at a time, on any skeleton and muscle. By default it takes two
 * reductions a block, a scaled Newton basis, and shorter steps where that is ill conditioned.
 */
export const sStep: Solver<SStepOptions> = restarted<SStepOptions>({
  id: "s-step",
  aliases: ["s-step GMRES"],
  facts: { summary: "Adaptive s-step GMRES on any skeleton and muscle", paper: papers.twoStage },
  takes,
  defaults: usual,
  cycle: (settings, system) => sStepCycle(settings, system),
});

const sStepFom: Solver<SStepOptions> = restarted<SStepOptions>({
  id: "s-step-fom",
  facts: { summary: "FOM on the basis of s-step", paper: papers.randomizedBlock },
  takes,
  defaults: { ...usual, patience: SKETCHED_PATIENCE },
  cycle: (settings, system) => sStepCycle(settings, system, galerkin),
});

/** The shifts come from `step` plain Arnoldi steps at the start of the first cycle. */
export const caGmres: Solver<SStepOptions> = restarted<SStepOptions>({
  id: "ca-gmres",
  aliases: ["CA-GMRES"],
  facts: {
    summary: "Fixed steps, a Newton basis, and one pass of BCGS with TSQR",
    paper: papers.caGmresThesis,
  },
  takes,
  defaults: { step: 5, polynomial: newton, adaptive: false, skeleton: bcgs, muscle: tsqr },
  cycle: (settings, system) => sStepCycle(settings, system),
});

/** MGS for the single vectors that begin a cycle, and BCGS for the blocks after them. */
function mgsThenBcgs(step: number): Skeleton {
  const modified = passOf(columnByColumn, byMuscle);
  const pass: Pass = (space, Q, ...rest) =>
    (Q.cols <= step ? modified : plainPass)(space, Q, ...rest);
  return skeletonOf({ id: "mgs-then-bcgs", pass });
}

/** Algorithm 5 of its paper. */
const newtonGmres: Solver<SStepOptions> = restarted<SStepOptions>({
  id: "newton-gmres",
  facts: {
    summary: "ca-gmres with new shifts in each cycle, from s steps of MGS",
    paper: papers.caGmresThesis,
  },
  takes: ["step", "muscle", "powers", "parts", "ghostDepth"],
  defaults: caGmres.defaults,
  cycle(settings, system): Cycle {
    const skeleton = mgsThenBcgs(settings.step ?? 1);
    const cycle = sStepCycle({ ...settings, freshShifts: true }, system);
    return (task) => cycle({ ...task, settings: { ...task.settings, skeleton } });
  },
});

/** Without a `step` it estimates one, from up to 100 Ritz values of its first cycle. */
const bcgsi2Gmres: Solver<SStepOptions> = restarted<SStepOptions>({
  id: "bcgsi2-gmres",
  facts: {
    summary: "Long adaptive steps, with BCGS and Cholesky QR twice",
    paper: papers.adaptiveStep,
  },
  takes: takes.filter((name) => name !== "skeleton"),
  defaults: { skeleton: bcgsIro, muscle: cholQr },
  cycle: (settings, system) => sStepCycle(settings, system),
});

/** By default in one reduction a block. Other randomized skeletons sketch more of it afresh. */
export const rbgsGmres: Solver<SStepOptions> = restarted<SStepOptions>({
  id: "rbgs-gmres",
  facts: {
    summary: "s-step GMRES on a basis whose sketch is orthonormal",
    paper: papers.adaptiveStep,
  },
  takes,
  defaults: sketched,
  cycle: (settings, system) => sStepCycle(settings, system),
});

const rbgsFom: Solver<SStepOptions> = restarted<SStepOptions>({
  id: "rbgs-fom",
  facts: {
    summary: "s-step FOM on a basis whose sketch is orthonormal",
    paper: papers.randomizedBlock,
  },
  takes,
  defaults: sketched,
  cycle: (settings, system) => sStepCycle(settings, system, galerkin),
});

const rtbgsGmres: Solver<TruncatedOptions> = restarted<TruncatedOptions>({
  id: "rtbgs-gmres",
  facts: { summary: "Sketched s-step GMRES on a truncated basis", paper: papers.adaptiveStep },
  takes: [...OF_ALL, ...SKETCH_OPTIONS, "truncation"],
  defaults: sketched,
  cycle: truncatedCycle,
});

export const sStepSolvers: readonly Solver[] = [
  sStep,
  sStepFom,
  caGmres,
  newtonGmres,
  bcgsi2Gmres,
  rbgsGmres,
  rbgsFom,
  rtbgsGmres,
];
