// Plumbing between the packages. It promises nothing, and may change in any release.
// This entry is for Node only.
export { buildAddon, buildAddonOrWarn } from "./compile.js";
export { instructionSetFor, nativeMachine } from "./native-space.js";
export { whyNoNative } from "./runtime.js";
