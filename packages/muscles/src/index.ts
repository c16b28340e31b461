export { muscles } from "./catalogue.js";
export * from "./cholesky/index.js";
export * from "./gram-schmidt/index.js";
export * from "./householder/index.js";
export { inSequence, twice } from "./in-sequence.js";
export * from "./processes/index.js";
export * from "./randomized/index.js";
