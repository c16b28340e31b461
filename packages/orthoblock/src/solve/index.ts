export type { Indefinite, Iteration, Reason, Solver } from "@orthoblock/krylov";
export { ZeroPivotError } from "@orthoblock/preconditioners";
export type { OperatorFunction, ProductRequest } from "./function-operator.js";
export type { SolveResult } from "./loaded-problem.js";
export type { SolveMethod, SolveOptions, SolveOptionsFor } from "./method-options.js";
export type { RunOptions } from "./option-groups.js";
export type { Attempt } from "./planning/course.js";
export {
  type AsyncOperatorFunction,
  type Requests,
  solveAsync,
  solveByRequests,
} from "./requests.js";
export { createSolver, type ReusableSolver, type UpdateOptions } from "./reusable.js";
export { solve } from "./solve.js";
