export { BasisKernel, kernelFromGram, productKernel } from "./basis-kernel.js";
export { cholQr2Hr, cholQrHr, tsqrAr2 } from "./chol-qr-hr.js";
export { compactWyOf, yamamotoOf } from "./from-explicit-q.js";
export { givensQr } from "./givens-qr.js";
export { type Hints, householderWithHints, type KernelOptions } from "./hints.js";
export { houseGenk } from "./house-genk.js";
export { houseQr } from "./house-qr.js";
export {
  formQ,
  type ImplicitFactor,
  type ImplicitFactorization,
  type ImplicitMuscle,
  type ImplicitQ,
} from "./implicit-q.js";
export { luAr, luArPivoted } from "./lu-ar.js";
export {
  aggregatePanels,
  factorPanels,
  formPanels,
  type PanelFactor,
  type PanelFactorization,
} from "./panels.js";
export type { Reconstruction, ReconstructionOptions } from "./reconstruction.js";
export type { TreeQ } from "./tree-q.js";
export type { Tree, TsqrOptions } from "./trees.js";
export { tsqr, tsqrButterfly, tsqrFlat, tsqrOneLevel, tsqrWith } from "./tsqr.js";
export { tsqrHr, tsqrHrSimple, yamamoto } from "./tsqr-hr.js";
