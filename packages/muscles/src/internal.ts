// Plumbing between the packages. It promises nothing, and may change in any release.
export { sweepPanels } from "./householder/panel-sweep.js";
