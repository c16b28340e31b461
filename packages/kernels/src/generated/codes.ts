// Made from src/table by `pnpm kernels`.
export enum Code {
  Clear,
  Copy,
  SetRows,
  Scale,
  SubtractProduct,
  SolveRight,
  MultiplyRight,
  MultiplyLeaves,
  FactorLeaves,
  SparseProduct,
  SparseSolve,
  Inner,
  InnerDoubled,
  Norms,
  Gaussian,
  Rademacher,
  SparseSign,
  Hadamard,
  SparseAdjoint,
}

/** Changes with the table, so that an addon that was built from another one is not used. */
export const PROTOCOL: number = 8205388;
