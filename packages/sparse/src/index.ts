export { checkCsr } from "./check.js";
export { fromDense, sorted, toDense } from "./convert.js";
export { fromTriplets, type Triplets } from "./triplets.js";
