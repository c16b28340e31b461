// Plumbing between the packages. It promises nothing, and may change in any release.

export type { Answers, Arguments, Call, KernelArray, RoutineName } from "./calls.js";
export { DenseRoutines } from "./dense/routines.js";
export { adjoint, transposed, type View, viewOf } from "./dense/view.js";
export { kernelFormat } from "./formats.js";
export { PROTOCOL } from "./generated/codes.js";
export { asDoubles, asIndices, KernelMachine } from "./kernel-machine.js";
export { kernelsOf, type SpaceKernels } from "./kernels-of.js";
export { type Planes, planesIn } from "./planes.js";
export type { Locator } from "./program.js";
export { whyNoWasm } from "./runtime.js";
export { ORDERINGS, SYMMETRIES, VERDICTS } from "./table/direct.js";
export { INSTRUCTION_SETS, MOST_THREADS } from "./table/layout.js";
export { defaultThreads } from "./threads/pool.js";
export { wasmMachine } from "./wasm-machine.js";
