export {
  BreakdownError,
  type CsrMatrix,
  compose,
  type DenseMatrix,
  InputError,
  MemoryError,
  type Method,
  type Muscle,
  OrthoblockError,
  type Preconditioner,
  type Ranks,
  type Skeleton,
  type Sketch,
  WorkerError,
} from "@orthoblock/core";
export type { TripletPattern, Triplets } from "@orthoblock/sparse";
export { type AllocatedMatrix, allocate } from "./allocate.js";
export type { Backend } from "./backend.js";
export * from "./eigs/index.js";
export type { MatrixInput, VectorInput } from "./input/matrix.js";
export { fromTriplets, tripletPattern } from "./input/triplets.js";
export { type LstsqReport, type LstsqResult, lstsq } from "./lstsq/lstsq.js";
export type { MatrixFree } from "./lstsq/operators.js";
export type { LstsqOptions } from "./lstsq/options.js";
export { methods } from "./methods.js";
export { type MultiplyOptions, multiply } from "./multiply.js";
export type { Precision } from "./precisions.js";
export { applySketch } from "./qr/apply-sketch.js";
export { type QrOptions, type QrResult, qr } from "./qr/qr.js";
export * from "./solve/index.js";
export { type Spaces, spacesFor } from "./spaces.js";
