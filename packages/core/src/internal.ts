// Plumbing between the packages. It promises nothing, and may change in any release.
export { usableCores } from "./cores.js";
export { environmentVariable, isGranted, systemFile } from "./host.js";
export { addressesLeft, memoryLeft } from "./memory-left.js";
export { type Lu, lu, solveLu } from "./small/lu.js";
export {
  type GhostEntries,
  type GhostZone,
  ghostPowers,
  ghostZone,
  imageOnGhosts,
} from "./space/ghost-powers.js";
export { postBy } from "./space/reductions.js";
export { loadInScope, scopeIn } from "./space/scope.js";
export type { Scope } from "./space/space.js";
export { checkWhole } from "./whole-number.js";
