import { solvers as krylovSolvers, type Solver } from "@orthoblock/krylov";
import { auto } from "./auto.js";
import { direct } from "./direct.js";

export const solvers: readonly Solver[] = [auto, direct, ...krylovSolvers];
