export { muscles } from "./catalogue.js";
export { cholQr, cholQr2 } from "./cholesky/chol-qr.js";
export { shiftedCholQr3 } from "./cholesky/shifted-chol-qr.js";
export { cgs, cgsIro } from "./gram-schmidt/cgs.js";
export { mgs } from "./gram-schmidt/mgs.js";
export * from "./householder/index.js";
export { inSequence, twice } from "./in-sequence.js";
export * from "./randomized/index.js";
