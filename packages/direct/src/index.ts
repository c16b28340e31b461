export { NotPositiveDefiniteError, SingularMatrixError } from "./errors.js";
export type { DirectOptions, Order } from "./plan.js";
export { cholesky, choleskyWith, lu, luWith } from "./recipes.js";
