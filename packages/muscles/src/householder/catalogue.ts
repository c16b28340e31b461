import type { Muscle } from "@orthoblock/core";
import { cholQr2Hr, cholQrHr, tsqrAr2 } from "./chol-qr-hr.js";
import { givensQr } from "./givens-qr.js";
import { houseGenk } from "./house-genk.js";
import { houseQr } from "./house-qr.js";
import { luAr, luArPivoted } from "./lu-ar.js";
import { tsqr, tsqrButterfly, tsqrFlat, tsqrOneLevel } from "./tsqr.js";
import { tsqrHr, tsqrHrSimple, yamamoto } from "./tsqr-hr.js";

export const householderMuscles: readonly Muscle[] = [
  houseQr,
  givensQr,
  tsqr,
  tsqrFlat,
  tsqrButterfly,
  tsqrOneLevel,
  tsqrHrSimple,
  tsqrHr,
  yamamoto,
  luAr,
  luArPivoted,
  cholQrHr,
  cholQr2Hr,
  tsqrAr2,
  houseGenk,
];
