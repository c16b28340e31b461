// Plumbing between the packages. It promises nothing, and may change in any release.
export { blockSizeOf, reachOf, sampleOf } from "./detection.js";
