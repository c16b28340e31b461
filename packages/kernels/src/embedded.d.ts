// The build writes embedded.js from wasm/ and threads/worker.ts.

export interface EmbeddedKernels {
  readonly base64: string;
  /** The position of the byte that says whether the imported memory is shared. */
  readonly sharedFlag: number;
}

/** Needs 128-bit SIMD only. */
export const portableKernels: EmbeddedKernels;
/** Uses the fused multiply-add of relaxed SIMD. */
export const fusedKernels: EmbeddedKernels;
export const workerSource: string;
