export type { Iteration, Reason } from "@orthoblock/krylov";
export { ZeroPivotError } from "@orthoblock/preconditioners";
export type { OperatorFunction } from "./operators.js";
export { type SolveOptions, type SolveResult, solve } from "./solve.js";
