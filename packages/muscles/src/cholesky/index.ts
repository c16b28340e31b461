export { cholQr, cholQr2 } from "./chol-qr.js";
export { iteratedCholQr } from "./iterated-chol-qr.js";
export { mixedCholQr, mixedCholQr2, mixedThenCholQr } from "./mixed-chol-qr.js";
export { pinvCholQr } from "./pinv-chol-qr.js";
export { shiftedCholQr3 } from "./shifted-chol-qr.js";
export { type ConditionMuscle, scaledSvQr, svQr } from "./svqr.js";
