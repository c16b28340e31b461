export { complex } from "./complex.js";
export { doubled } from "./doubled.js";
export { float32 } from "./float32.js";
export { bfloat16, float16 } from "./half.js";
export { type DoubleDouble, doubleDouble } from "./multiword/double-double.js";
export { type QuadDouble, quadDouble } from "./multiword/quad-double.js";
