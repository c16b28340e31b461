// The build writes embedded.js from wasm/ and threads/worker.ts.

/** Where a module lies among the unpacked bytes. */
export interface EmbeddedKernels {
  readonly from: number;
  readonly to: number;
  /** The position of the byte that says whether the imported memory is shared. */
  readonly sharedFlag: number;
}

export const packedKernels: string;
/** Needs 128-bit SIMD only. */
export const portableKernels: EmbeddedKernels;
/** Uses the fused multiply-add of relaxed SIMD. */
export const fusedKernels: EmbeddedKernels;
export const workerSource: string;
