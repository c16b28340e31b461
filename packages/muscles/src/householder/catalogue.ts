import type { Muscle } from "@orthoblock/core";
import { houseQr } from "./house-qr.js";
import { tsqr } from "./tsqr.js";

export const householderMuscles: readonly Muscle[] = [houseQr, tsqr];
