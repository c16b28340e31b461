import { papers } from "@orthoblock/core";
import { arnoldiCycle } from "../arnoldi/arnoldi-cycle.js";
import { galerkin } from "../arnoldi/galerkin.js";
import { restarted } from "../driver/restarted.js";
import { ARNOLDI_OPTIONS } from "../driver/settings.js";
import type { Solver } from "../driver/solver.js";
import { type BlockOptions, blockCycle, blockDefaults } from "./block.js";

/** The residual of FOM may rise for many cycles and still converge. */
const patience: number = 30;

/**
 * The full orthogonalization method: the residual is orthogonal to the basis, or on a sketched
 * skeleton its sketch is. At an iteration that has no such iterate the one before stands.
 */
export const fom: Solver = restarted({
  id: "fom",
  aliases: ["FOM"],
  facts: { summary: "Restarted full orthogonalization method", paper: papers.randomizedBlock },
  takes: [...ARNOLDI_OPTIONS, "restartResidual"],
  defaults: { patience },
  cycle: () => arnoldiCycle({ condition: galerkin }),
});

/** FOM on the basis of `blockGmres`, with the same deflation. */
export const blockFom: Solver<BlockOptions> = restarted<BlockOptions>({
  id: "block-fom",
  facts: { summary: "FOM for several right-hand sides at once", paper: papers.randomizedBlock },
  takes: [...ARNOLDI_OPTIONS, "deflationTolerance"],
  defaults: { ...blockDefaults, patience },
  block: true,
  cycle: (settings) => blockCycle(settings, galerkin),
});
