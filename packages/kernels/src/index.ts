export { ArenaMatrix } from "./arena-matrix.js";
export { hasKernels } from "./formats.js";
export { wasmAvailable } from "./runtime.js";
export { type WasmSpaceOptions, wasmSpace, wasmSpaceOver } from "./wasm-space.js";
