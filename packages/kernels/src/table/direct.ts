// The routines of the sparse direct solver. `planes` is 2 for complex entries.

/** As `Ordering` in c/routines/direct-analysis.c. */
export const ORDERINGS = ["auto", "minimum-degree", "nested-dissection", "given"] as const;

/** As `Symmetry` in c/direct-plan.h. */
export const SYMMETRIES = ["none", "hermitian", "complex-symmetric"] as const;

/** As in c/routines/direct-calls.c. Only the first leaves factors. */
export const VERDICTS = [
  ...["factored", "other-pattern", "not-finite", "not-hermitian"],
  ...["empty-row", "empty-column", "pivot-failed"],
] as const;

export const DIRECT_ROUTINES = {
  planFactors: {
    does: "Orders a square matrix and plans its fronts, unless it `wantsMatching` of its columns first.",
    numbers: { planes: "index", ordering: "index", mayMatch: "flag" },
    reads: {
      indptr: "int32",
      indices: "int32",
      values: "float64",
      matching: "int32",
      order: "int32",
    },
    answers: ["plan", "wantsMatching", "chosen", "symmetry", "entries", "work", "stored"],
  },
  factorSparse: {
    does: "Factors a matrix with the pattern of a plan. Delayed pivots may take `spareBytes`.",
    numbers: {
      plan: "index",
      planes: "index",
      single: "flag",
      cholesky: "flag",
      refusesEmpty: "flag",
      spareBytes: "real",
    },
    reads: { indptr: "int32", indices: "int32", values: "float64" },
    answers: ["factors", "verdict", "row", "symmetry", "nulls", "zeros", "delays"],
  },
  solveFactored: {
    does: "Y ← A⁻¹X. The planes of their columns lie a stride apart.",
    numbers: { factors: "index", cols: "index", xStride: "index", yStride: "index" },
    reads: { x: "floats" },
    writes: { y: "floats" },
  },
  freeHeld: { does: "Frees a plan or factors.", numbers: { held: "index" } },
} as const;
