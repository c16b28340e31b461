export { skeletons } from "./catalogue.js";
export * from "./classical/index.js";
export * from "./householder/index.js";
export * from "./low-sync/index.js";
export * from "./modified/index.js";
export * from "./randomized/index.js";
export { runTwice } from "./run-twice.js";
export * from "./variants/index.js";
