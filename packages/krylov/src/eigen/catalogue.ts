import type { Eigensolver } from "./eigensolver.js";
import { krylovSchur } from "./krylov-schur.js";
import { rayleighRitz } from "./rayleigh-ritz.js";
import { subspaceIteration } from "./subspace-iteration.js";

/** The default first. */
export const eigensolvers: readonly Eigensolver[] = [krylovSchur, rayleighRitz, subspaceIteration];
