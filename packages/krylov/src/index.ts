export { Arnoldi } from "./arnoldi.js";
export { type Eigensystem, type Eigenvalue, eigen, eigenvalues } from "./eigen/index.js";
export { gmres } from "./gmres.js";
export type { Iteration, LinearSystem, Outcome, Reason, Solver, SolverSettings } from "./solver.js";
