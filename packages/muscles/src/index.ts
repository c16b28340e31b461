export { muscles } from "./catalogue.js";
export { cholQr, cholQr2 } from "./cholesky/chol-qr.js";
export { shiftedCholQr3 } from "./cholesky/shifted-chol-qr.js";
export { cgs, cgsIro } from "./gram-schmidt/cgs.js";
export { mgs } from "./gram-schmidt/mgs.js";
export { houseQr } from "./householder/house-qr.js";
export { type TsqrOptions, tsqr, tsqrWith } from "./householder/tsqr.js";
export { inSequence, twice } from "./in-sequence.js";
