import type { Muscle } from "@orthoblock/core";
import { cholQr, cholQr2 } from "./chol-qr.js";
import { iteratedCholQr } from "./iterated-chol-qr.js";
import { mixedCholQr, mixedCholQr2, mixedThenCholQr } from "./mixed-chol-qr.js";
import { pinvCholQr } from "./pinv-chol-qr.js";
import { shiftedCholQr3 } from "./shifted-chol-qr.js";
import { scaledSvQr, svQr } from "./svqr.js";

export const choleskyMuscles: readonly Muscle[] = [
  cholQr,
  cholQr2,
  shiftedCholQr3,
  iteratedCholQr,
  mixedCholQr,
  mixedCholQr2,
  mixedThenCholQr,
  pinvCholQr,
  svQr,
  scaledSvQr,
];
