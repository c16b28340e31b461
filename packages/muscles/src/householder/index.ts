export { houseQr } from "./house-qr.js";
export { type TsqrOptions, tsqr, tsqrWith } from "./tsqr.js";
