// Numbers on which the planner and the kernels agree. The C gets them through c/generated/table.h.

/** What a step's source is stored in, and what it computes in. @internal */
export enum Types {
  Double,
  Single,
  /** Float32 in float64. */
  Widening,
  /** Float64 to float32, for a copy. */
  Narrowing,
}

/** The description of a sketch, as 32-bit words. Core defines its entries. @internal */
export enum Sketch {
  Size,
  Seed,
  Stream,
  /** Rows before this one count as zero. */
  From,
  /** The column of Θ that meets the block's first row. */
  FirstRow,
  /** Bytes from one row of the sums to the next. */
  Pitch,
  Nonzeros,
  LogOrder,
  /** From here on, the rows that a Hadamard sketch keeps. */
  Kept,
}

/** @internal */
export enum Size {
  Vector = 16,
  CacheLine = 64,
  /** Rows that are summed in registers before the sum moves to float64 memory. */
  Segment = 512,
  /** Real columns of reflectors that a leaf's QR applies at once. */
  Panel = 4,
  /** A norm is three sums of squares: of tiny, ordinary and huge entries. */
  NormSums = 3,
}

/** What a loaded sparse matrix is for. */
export enum Shape {
  General,
  Lower,
  Upper,
}

export const MOST_THREADS: number = 128;

export type InstructionSet = "avx512" | "avx2" | "portable";

/** Fastest first. `portable` is NEON on arm64, SSE2 on x86-64, and WebAssembly's 128-bit SIMD. */
export const INSTRUCTION_SETS: readonly InstructionSet[] = ["avx512", "avx2", "portable"];
