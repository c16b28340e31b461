import { papers } from "@orthoblock/core";
import { float32 } from "@orthoblock/precision";
import { arnoldiCycle } from "../arnoldi/arnoldi-cycle.js";
import { byFirstDrop, byInnerBackwardError } from "../driver/restart-strategies.js";
import { restarted } from "../driver/restarted.js";
import { ARNOLDI_OPTIONS } from "../driver/settings.js";
import type { Solver } from "../driver/solver.js";

const takes: readonly string[] = [...ARNOLDI_OPTIONS, "restartResidual"];

/**
 * Restarted GMRES on any skeleton and muscle. With b and x it stores restart + 5 vectors, and one
 * more if it is preconditioned.
 */
export const gmres: Solver = restarted({
  id: "gmres",
  aliases: ["GMRES(m)"],
  facts: { summary: "Restarted GMRES on any skeleton and muscle", paper: papers.gmresRoutines },
  takes,
  cycle: () => arnoldiCycle(),
});

/**
 * Mixed-precision GMRES: the matrix, the basis and the preconditioner of each cycle are in float32,
 * and only b − Ax and x + d in the precision of x. It reaches that precision's backward error if
 * κ(A) is well below 1e7. It never changes precision by itself; its outcome has `limitedBy` instead.
 */
export const mixed: Solver = restarted({
  id: "mixed",
  aliases: ["mixed-precision"],
  facts: { summary: "GMRES cycles in float32, refined in float64", paper: papers.mixedGmres },
  takes,
  defaults: { cyclePrecision: [float32], restartStrategy: byFirstDrop },
  cycle: () => arnoldiCycle(),
});

/**
 * Restarts as iterative refinement: a cycle ends once its correction has a small backward error. The
 * paper's framework is open in its precisions, which `cyclePrecision` and `residualPrecision` set.
 */
export const refinement: Solver = restarted({
  id: "refinement",
  aliases: ["GMRES-IR"],
  facts: {
    summary: "GMRES restarted by the backward error of the correction",
    paper: papers.backwardError,
  },
  takes: ARNOLDI_OPTIONS,
  defaults: { restartStrategy: byInnerBackwardError },
  cycle: () => arnoldiCycle(),
});
