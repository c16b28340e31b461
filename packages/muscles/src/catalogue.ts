import type { Muscle } from "@orthoblock/core";
import { cholQr, cholQr2 } from "./cholesky/chol-qr.js";
import { shiftedCholQr3 } from "./cholesky/shifted-chol-qr.js";
import { cgs, cgsIro } from "./gram-schmidt/cgs.js";
import { mgs } from "./gram-schmidt/mgs.js";
import { houseQr } from "./householder/house-qr.js";
import { tsqr } from "./householder/tsqr.js";

/** Every muscle of this package. */
export const muscles: readonly Muscle[] = [
  cgs,
  cgsIro,
  mgs,
  houseQr,
  tsqr,
  cholQr,
  cholQr2,
  shiftedCholQr3,
];
