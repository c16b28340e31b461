export { type Family, families, type Parameter } from "./catalogue.js";
export { generate } from "./generate.js";
export { hilbert } from "./hilbert.js";
export { gaussian, logscaled } from "./random-dense.js";
export { convectionDiffusion } from "./stencil.js";
