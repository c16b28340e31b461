export { auto } from "./auto/auto.js";
export { preconditioners } from "./catalogue.js";
export { balanced, equilibrated, type MatchingOptions, matched, reordered } from "./combinators.js";
export { blockJacobi, blockJacobiWith } from "./domains/block-jacobi.js";
export {
  restrictedSchwarz,
  restrictedSchwarzWith,
  type SchwarzOptions,
} from "./domains/schwarz.js";
export type { DomainOptions } from "./domains/subdomains.js";
export { type UnderlapOptions, underlap, underlapWith } from "./domains/underlap.js";
export { columnEquilibration, identity, rowColumnEquilibration } from "./equilibration.js";
export { type BandedLuOptions, bandedLu, bandedLuWith } from "./lu/banded.js";
export { ic0 } from "./lu/cholesky.js";
export { type IluOptions, ilu0, ilu0Jacobi, ilu1, ilu2, iluWith } from "./lu/ilu.js";
export { type IlutOptions, ilut, ilutWith } from "./lu/ilut.js";
export { preconditionerNamed } from "./naming/named.js";
export { ZeroPivotError } from "./pivot.js";
export { jacobi } from "./relaxation/jacobi.js";
export {
  gaussSeidel,
  gaussSeidelWith,
  jacobiSweeps,
  jacobiSweepsWith,
  multicolourGaussSeidel,
  multicolourGaussSeidelWith,
  type SweepOptions,
  sor,
  sorWith,
  ssor,
  ssorWith,
} from "./relaxation/sweeps.js";
export { sai0 } from "./sai.js";
