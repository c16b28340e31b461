export { preconditioners } from "./catalogue.js";
export { ilu0 } from "./ilu0.js";
export { jacobi } from "./jacobi.js";
export { ZeroPivotError } from "./pivot.js";
