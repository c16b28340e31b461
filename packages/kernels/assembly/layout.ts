// How a program lies in memory, as 32-bit words: a header, then its steps. The encoder and the
// interpreter both compile this file.

export enum Header {
  Steps,
  TileRows,
  /** Parts are ranges of rows, each with partial sums of its own. */
  Parts,
  PartsPerChunk,
  /** 1 if the chunks are taken from the middle outwards. */
  Outwards,
  /** Address of the parts' first rows, followed by the number of rows. */
  Bounds,
  /** Address of a zeroed counter for each part and each step that has a reach. */
  Arrivals,
  Partials,
  PartialBytes,
  /** Each thread's scratch starts with a cache line that holds its heartbeat. */
  Scratch,
  ScratchBytes,
  Length,
}

/** Columns are real ones: a complex column is its real part followed by its imaginary part. */
export enum Step {
  Code,
  Types,
  /** Real columns that make one column of the block: 1 or 2. */
  Planes,
  /** Parts on either side that must be through the earlier steps before this one runs. */
  Reach,
  /** The most rows that the scratch has room for. */
  MostRows,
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

/** What a step's source is stored in, and what it computes in. */
export enum Types {
  Double,
  Single,
  /** Float32 in float64. */
  Widening,
  /** Float64 to float32, for a copy. */
  Narrowing,
}

export enum Code {
  Clear,
  Copy,
  /** First, Second: the range of rows. */
  SetRows,
  Scale,
  SubtractProduct,
  /** First: 1 if the diagonal holds the pivots, 0 if it holds their reciprocals. */
  SolveRight,
  MultiplyRight,
  /** First: address of each leaf's first row in the stack M. Second: the stack's height. */
  MultiplyLeaves,
  FactorLeaves,
  SparseProduct,
  SparseSolve,
  /** First: where the sums lie among a part's partials. Second: 1 for a Gram matrix. */
  Inner,
  InnerDoubled,
  Norms,
  /** M: address of the sketch's description. */
  Gaussian,
  Rademacher,
  SparseSign,
  Hadamard,
}

/** The description of a sketch. Core defines its entries. */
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

/**
 * A triangle or a complex matrix is a list of runs: neighbouring rows whose entries lie at the same
 * distances from the diagonal. A run is its number of rows, its entries a row, and those distances
 * in bytes.
 */
export enum Sparse {
  /** 1 for an upper triangle, whose rows and entries are listed last to first. */
  Upper,
  /** 1 if each row's values end in the reciprocal of its diagonal entry. */
  HasDiagonal,
  /** From here on, for each segment of rows: the addresses of its first run and first value. */
  Segments,
}

/** How a real matrix starts. Its batches follow in the order of use, and then four streams of values. */
export enum Product {
  /** Bytes from one stream to the next. */
  Apart,
  /** From here on, the address of each segment's first batch, and that of the last one's end. */
  Segments,
}

/**
 * A batch is some rows of one segment that have equally many entries. It starts on a vector, with this
 * head. Rows are worked on in groups, within which their values take turns.
 */
export enum Batch {
  Form,
  Rows,
  /** Entries in each row. */
  Width,
  /** Where neighbouring rows start in their segment. */
  First,
  Length,
}

/** Rows of a sparse matrix that gather their entries together. */
export enum Group {
  Rows = 4,
}

export enum Form {
  /**
   * Neighbouring rows whose entries lie at the same distances from the diagonal: those distances in
   * bytes, and an address in the first stream. A group of four vectors has one in each stream, because
   * memory serves four streams faster than one. The values of the last groups, of two vectors or one,
   * stay in the batch, from its next vector on.
   */
  Shifted,
  /** The same for one row. */
  Single,
  /**
   * Any rows, in groups of `Group.Rows`: their numbers, and for each entry their columns and then
   * their values. Rows and columns have 16 bits, and count from the segment's first row. The last row
   * repeats to fill its group.
   */
  Near,
  /** The same with 32 bits. */
  Far,
}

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
