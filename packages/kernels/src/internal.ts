// Plumbing between the packages. It promises nothing, and may change in any release.
export { whyNoWasm } from "./runtime.js";
export { defaultThreads } from "./threads/pool.js";
