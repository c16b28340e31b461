export { Arnoldi } from "./arnoldi.js";
export { gmres } from "./gmres.js";
export type { Iteration, LinearSystem, Outcome, Reason, Solver, SolverSettings } from "./solver.js";
