export { givensSolver, householderSolver } from "./gram-schmidt/direct-solvers.js";
export {
  cgSolver,
  gmresSolver,
  mgsSolver,
  richardsonSolver,
} from "./gram-schmidt/iterative-solvers.js";
export { laggedRbgs } from "./gram-schmidt/lagged-process.js";
export { type RbgsOptions, rbgsWith } from "./gram-schmidt/rbgs-process.js";
export {
  rCgs,
  rCgs2,
  rgs,
  rgsImplicit,
  rgsLagged,
  rgsMixed,
  rgsMixedSmall,
  rgsWith,
  rMgs,
} from "./gram-schmidt/rgs.js";
export { rMgsT, rMgsTCorrected } from "./gram-schmidt/rmgs-t.js";
export type { SmallSolver } from "./gram-schmidt/small-solver.js";
export { reflectorsOf } from "./householder/from-q.js";
export { leftLookingOrder } from "./householder/orders.js";
export { reconstructedRhqr } from "./householder/reconstructed.js";
export { RandomizedReflectors, type RhqrOptions } from "./householder/reflectors.js";
export {
  rhqr,
  rhqrLagged,
  rhqrMixedSmall,
  rhqrRight,
  rhqrWith,
  trimRhqr,
  trimRhqrRight,
} from "./householder/rhqr.js";
export { rhqrTsqr } from "./householder/rhqr-tsqr.js";
export { implicitPostPass, rCholQrThenCholQr, rgsThenCholQr, thenCholQr } from "./post-pass.js";
export {
  rCholQr,
  rCholQr2,
  rCholQrGram,
  rCholQrResketched,
  tsqrThenRCholQr,
} from "./sketched-chol-qr.js";
export type { Precisions } from "./sketcher.js";
