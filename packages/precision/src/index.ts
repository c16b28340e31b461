export { complex } from "./complex.js";
export { float32 } from "./float32.js";
