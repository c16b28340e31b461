// Plumbing between the packages. It promises nothing, and may change in any release.
export { addBlock, fillRandomly, normsOf } from "./driver/columns.js";
export { defaultRtol } from "./driver/settings.js";
export type { Survey } from "./eigen/search.js";
export { attemptIsOver, converge, type Ending, type Fault } from "./judge/converge.js";
export { type Candidates, Judge, type Measurement } from "./judge/judge.js";
export { Log } from "./judge/log.js";
export { type LeastSquaresOutcome, solveLeastSquares } from "./least-squares/least-squares.js";
export type { Adjoinable } from "./least-squares/problem.js";
export { lsmr, lsqr } from "./least-squares/recurrences.js";
