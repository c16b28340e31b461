import type { Muscle } from "@orthoblock/core";
import {
  rCgs,
  rCgs2,
  rgs,
  rgsImplicit,
  rgsLagged,
  rgsMixed,
  rgsMixedSmall,
  rMgs,
} from "./gram-schmidt/rgs.js";
import { rMgsT, rMgsTCorrected } from "./gram-schmidt/rmgs-t.js";
import { reconstructedRhqr } from "./householder/reconstructed.js";
import {
  rhqr,
  rhqrLagged,
  rhqrMixedSmall,
  rhqrRight,
  trimRhqr,
  trimRhqrRight,
} from "./householder/rhqr.js";
import { rhqrTsqr } from "./householder/rhqr-tsqr.js";
import { rCholQrThenCholQr, rgsThenCholQr } from "./post-pass.js";
import {
  rCholQr,
  rCholQr2,
  rCholQrGram,
  rCholQrResketched,
  tsqrThenRCholQr,
} from "./sketched-chol-qr.js";

export const randomizedMuscles: readonly Muscle[] = [
  rgs,
  rgsImplicit,
  rgsLagged,
  rgsMixed,
  rgsMixedSmall,
  rgsThenCholQr,
  rCgs,
  rMgs,
  rCgs2,
  rMgsT,
  rMgsTCorrected,
  rCholQr,
  rCholQrResketched,
  rCholQrGram,
  rCholQr2,
  rCholQrThenCholQr,
  tsqrThenRCholQr,
  rhqr,
  rhqrLagged,
  rhqrRight,
  rhqrMixedSmall,
  reconstructedRhqr,
  rhqrTsqr,
  trimRhqr,
  trimRhqrRight,
];
