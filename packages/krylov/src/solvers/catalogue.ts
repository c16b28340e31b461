import type { Solver } from "../driver/solver.js";
import { randomizedSolvers } from "../randomized/solvers.js";
import { sStepSolvers } from "../s-step/solvers.js";
import { bicgstab } from "../short/bicgstab.js";
import { cg } from "../short/cg.js";
import { minres } from "../short/minres.js";
import { blockGmres } from "./block.js";
import { deflated } from "./deflated.js";
import { fgmres } from "./flexible.js";
import { blockFom, fom } from "./fom.js";
import { gmres, mixed, refinement } from "./gmres.js";
import { lean } from "./lean.js";
import { gcroDr } from "./recycling.js";
import { simpler } from "./simpler.js";

/** Every solver of this package. */
export const solvers: readonly Solver[] = [
  gmres,
  fgmres,
  mixed,
  refinement,
  lean,
  simpler,
  deflated,
  gcroDr,
  blockGmres,
  fom,
  blockFom,
  ...randomizedSolvers,
  ...sStepSolvers,
  // Whoever picks one by its id does not learn of its own reasons from the type.
  ...([cg, minres, bicgstab] as Solver[]),
];
