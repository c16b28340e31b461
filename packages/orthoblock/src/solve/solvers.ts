import { solvers as krylovSolvers, type Solver } from "@orthoblock/krylov";
import { auto } from "./auto.js";

export const solvers: readonly Solver[] = [auto, ...krylovSolvers];
