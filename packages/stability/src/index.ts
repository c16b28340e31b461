export type { Failure, Rule } from "./conformance/failure.js";
export type { ConformanceOptions } from "./conformance/settings.js";
export {
  checkMuscle,
  checkSkeleton,
  type SkeletonConformanceOptions,
} from "./conformance/suite.js";
export { conditionNumber } from "./measures/condition.js";
export type { MeasureOptions } from "./measures/operands.js";
export { lossOfOrthogonality } from "./measures/orthogonality.js";
export { choleskyResidual, residual } from "./measures/residuals.js";
export type { OpenSpace } from "./open-space.js";
export type { Outcome } from "./sweep/outcome.js";
export { type Cell, type SweepMatrix, type SweepOptions, sweep } from "./sweep/sweep.js";
