import type { Preconditioner } from "@orthoblock/core";
import { ilu0 } from "./ilu0.js";
import { jacobi } from "./jacobi.js";

/** Every preconditioner of this package. */
export const preconditioners: readonly Preconditioner[] = [jacobi, ilu0];
