export { smoothedAggregation } from "./coarsening/aggregation.js";
export { classicalCoarsening } from "./coarsening/classical.js";
export { vCycle, wCycle } from "./cycles.js";
export { amg, amgWith, type MultigridOptions } from "./multigrid.js";
export type { Coarsening, Cycle, Level, Smoother, Smoothing, Strength, Unknowns } from "./parts.js";
export { smoothingBy } from "./smoothers/by-preconditioner.js";
export { chebyshevSmoother, jacobiSmoother } from "./smoothers/polynomial.js";
export { rowStrength, scaledStrength } from "./strength.js";
