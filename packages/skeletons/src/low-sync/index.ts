export { laggedCgs2 } from "./lagged-cgs2.js";
export { ruheCgs } from "./ruhe.js";
