// Plumbing between the packages. It promises nothing, and may change in any release.
export { type FactorOptions, type Factors, factor } from "./factors.js";
export { type ExactInverse, inverseOf } from "./inverse.js";
export { analyse, canFactor, type Plan } from "./plan.js";
export { fromPlan } from "./recipes.js";
