export { adviseHugePages, discardPages, nativeArray } from "./arrays.js";
export type { InstructionSet } from "./instruction-sets.js";
export { type NativeSpace, type NativeSpaceOptions, nativeSpace } from "./native-space.js";
export { nativeAvailable, nativeInstructionSets } from "./runtime.js";
