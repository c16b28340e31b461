// What the column methods here share with their block forms in @orthoblock/skeletons.
export { correctedStep, LaggedMgs } from "./corrected-mgs.js";
export {
  type Criterion,
  coefficientSum,
  type IterationOptions,
  iteratedPass,
  normDrop,
  type PassReport,
  thresholdFor,
} from "./iterated.js";
export {
  type LookAheadOptions,
  laggedProducts,
  lookAhead,
  secondPassAndProjection,
} from "./look-ahead.js";
export { Replacement, type ReplacementOptions } from "./replacement.js";
export { rightLooking } from "./right-looking.js";
export { inverseOfTriangle, TFactor, type TKind, triangle } from "./t-factor.js";
