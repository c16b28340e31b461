export {
  Arnoldi,
  type ArnoldiOptions,
  type ArnoldiProcess,
  type Orthogonalization,
} from "./arnoldi/arnoldi.js";
export { type ArnoldiParts, arnoldiCycle } from "./arnoldi/arnoldi-cycle.js";
export { paigeMeasure } from "./arnoldi/paige-measure.js";
export type { Approximation, Combination } from "./driver/approximation.js";
export { inFieldOf } from "./driver/columns.js";
export { continued } from "./driver/continued.js";
export type { Cycle, CycleResult, CycleTask } from "./driver/cycle.js";
export type { ColumnOutcome, CycleRecord, Outcome } from "./driver/outcome.js";
export { type RestartStrategy, restartStrategies } from "./driver/restart-strategies.js";
export { restarted, type SolverPlan } from "./driver/restarted.js";
export type { SolverOptions, SolverSettings } from "./driver/settings.js";
export type { Solver } from "./driver/solver.js";
export { abandon, type LinearMap, type Product, perform, type Steps } from "./driver/steps.js";
export { type StoppingRule, stoppingRules } from "./driver/stopping-rules.js";
export { copyIn, type LinearSystem, perArithmetic } from "./driver/system.js";
export { Workspace } from "./driver/workspace.js";
export { eigensolvers } from "./eigen/catalogue.js";
export { type EigenOutcome, type Eigensolver, findEigenpairs } from "./eigen/eigensolver.js";
export { type Eigensystem, type Eigenvalue, eigen, eigenvalues } from "./eigen/index.js";
export type { EigenSettings, RitzPairs } from "./eigen/search.js";
export { targets } from "./eigen/targets.js";
export type { Indefinite, Reason } from "./judge/judge.js";
export type { Iteration } from "./judge/log.js";
export { type SketchSettings, withSketchFor } from "./randomized/sketching.js";
export { type Basis, bases } from "./s-step/bases.js";
export type { SStepOptions } from "./s-step/cycle.js";
export { sStep } from "./s-step/solvers.js";
export { bicgstab } from "./short/bicgstab.js";
export { cg } from "./short/cg.js";
export { minres } from "./short/minres.js";
export { type SearchBasis, searchBases } from "./solvers/bases.js";
export { blockGmres } from "./solvers/block.js";
export { solvers } from "./solvers/catalogue.js";
export { deflated } from "./solvers/deflated.js";
export { fgmres } from "./solvers/flexible.js";
export { blockFom, fom } from "./solvers/fom.js";
export { gmres, mixed, refinement } from "./solvers/gmres.js";
export { lean } from "./solvers/lean.js";
export { gcroDr } from "./solvers/recycling.js";
export { simpler } from "./solvers/simpler.js";
