import type { Muscle } from "@orthoblock/core";
import { cholQr, cholQr2 } from "./cholesky/chol-qr.js";
import { shiftedCholQr3 } from "./cholesky/shifted-chol-qr.js";
import { cgs, cgsIro } from "./gram-schmidt/cgs.js";
import { mgs } from "./gram-schmidt/mgs.js";
import { householderMuscles } from "./householder/catalogue.js";
import { randomizedMuscles } from "./randomized/catalogue.js";

/** Every muscle of this package. */
export const muscles: readonly Muscle[] = [
  cgs,
  cgsIro,
  mgs,
  cholQr,
  cholQr2,
  shiftedCholQr3,
  ...householderMuscles,
  ...randomizedMuscles,
];
