import { auto } from "./auto.js";
import { dense } from "./dense.js";
import type { Eigensolver } from "./eigensolver.js";
import { krylovSchur } from "./krylov-schur.js";
import { rayleighRitz } from "./rayleigh-ritz.js";
import { subspaceIteration } from "./subspace-iteration.js";

/** The default first. */
export const eigensolvers: readonly Eigensolver[] = [
  auto,
  krylovSchur,
  rayleighRitz,
  subspaceIteration,
  dense,
];
