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
export {
  cellLook,
  cellNotes,
  type Look,
  type Measure,
  measureNames,
  methodName,
  skeletonName,
  valueLook,
} from "./plots/cells.js";
export { type ConvergencePoint, convergencePoints, convergenceSpec } from "./plots/convergence.js";
export { type CurvePanel, type CurvesOptions, curvesSpec } from "./plots/curves.js";
export { type FigureOptions, figure, type Spec, seriesStyles } from "./plots/figure.js";
export { type HeatmapOptions, heatmapSpec } from "./plots/heatmap.js";
export { type KappaCell, type KappaPlotOptions, kappaSpec } from "./plots/kappa.js";
export { type TradeoffOptions, type TradeoffPoint, tradeoffSpec } from "./plots/tradeoff.js";
export {
  type KappaMatrix,
  type KappaOptions,
  kappaFamilies,
  kappaMatrices,
} from "./sweep/kappa-families.js";
export type { Outcome } from "./sweep/outcome.js";
export {
  type Cell,
  planSweep,
  type SweepMatrix,
  type SweepOptions,
  type SweepPlan,
  sweep,
} from "./sweep/sweep.js";
