// How a program lies in memory, as 32-bit words: a header, then its steps. The encoder and the
// interpreter both compile this file.

export enum Header {
  /** Bytes in an entry: 8 or 4. */
  EntryBytes,
  Steps,
  TileRows,
  /** Parts are ranges of rows, each with partial sums of its own. */
  Parts,
  PartsPerChunk,
  /** Address of the parts' first rows, followed by the number of rows. */
  Bounds,
  Partials,
  PartialBytes,
  /** Each thread's scratch starts with a cache line that holds its heartbeat. */
  Scratch,
  ScratchBytes,
  Length,
}

export enum Step {
  Code,
  /** Address, bytes between columns, and columns of the target. */
  Y,
  YStride,
  YCols,
  /** The same for the source. */
  X,
  XStride,
  XCols,
  /** Address of the small operand, or of a sparse matrix. */
  M,
  /** The meaning of these two depends on the code. */
  First,
  Second,
  Length,
}

export enum Code {
  Clear,
  Copy,
  Scale,
  SubtractProduct,
  /** First: 1 if the diagonal holds the pivots, 0 if it holds their reciprocals. */
  SolveRight,
  MultiplyRight,
  /** First, Second: the range of rows. */
  SetRows,
  SparseProduct,
  SparseSolve,
  /** First: where the sums lie among a part's partials. */
  Inner,
  Gram,
  Norms,
  /** First: address of each leaf's first row in the stack M. Second: the stack's height. */
  FactorLeaves,
  MultiplyLeaves,
}

/** Addresses of a sparse matrix's arrays. */
export enum Sparse {
  Indptr,
  Indices,
  Data,
  /** 0 for a unit diagonal. */
  InverseDiagonal,
  /** 1 for an upper triangle. */
  Upper,
  Length,
}

export enum Size {
  CacheLine = 64,
  /** Rows that are summed in registers before the sum moves to float64 memory. */
  Segment = 512,
  /** Reflectors that a leaf's QR applies at once. */
  Panel = 4,
  /** A norm is three sums of squares: of tiny, ordinary and huge entries. */
  NormSums = 3,
}
