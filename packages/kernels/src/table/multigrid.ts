// The routines that set up multigrid. Their matrices are CSR, whose rows need not be sorted. Indices out
// of range are clamped, so a bad pattern gives a useless result but touches no other memory.
const CSR = { indptr: "int32", indices: "int32", values: "float64" } as const;
const PRODUCT = {
  productIndptr: "int32",
  productIndices: "int32",
  productValues: "float64",
} as const;

export const MULTIGRID_ROUTINES = {
  findDiagonal: {
    does: "The reciprocals of the diagonal, and the roots of their moduli; 0 where it has a zero.",
    numbers: { planes: "index" },
    // Of R·A·Rᵀ, what is only the rounding of A's diagonal counts as zero. These are empty otherwise.
    reads: { ...CSR, rIndptr: "int32", rIndices: "int32", rValues: "float64", aScales: "float64" },
    writes: { inverse: "float64", scales: "float64" },
    answers: ["leastScale", "largestScale", "zeros"],
  },
  weighRows: {
    does: "The diagonal W that minimizes ‖I − W·A‖_F once A has a unit diagonal, and a bound on ρ(W·A).",
    numbers: { planes: "index" },
    reads: { ...CSR, inverse: "float64", scales: "float64" },
    writes: { weights: "float64" },
    answers: ["bound", "meanDamping"],
  },
  findStrong: {
    does: "−D⁻¹·A for the real A that keeps only strong entries, with the others lumped into D.",
    numbers: { planes: "index", threshold: "real" },
    reads: { ...CSR, inverse: "float64", scales: "float64", guide: "float64" },
    writes: { weights: "float64" },
  },
  aggregateNodes: {
    does: "Joins each node to strong neighbours. A node that has none gets the aggregate −1.",
    numbers: { blockSize: "index" },
    reads: CSR,
    writes: { aggregates: "int32" },
    answers: ["count"],
  },
  fitAggregates: {
    does: "The T with orthogonal columns for which T·coarse is `fine`, or ones if that is empty.",
    numbers: { blockSize: "index", vectors: "index", count: "index" },
    reads: { aggregates: "int32", fine: "float64" },
    writes: { ...PRODUCT, coarse: "float64" },
  },
  splitPoints: {
    does: "Picks coarse points, interpolates from them directly, and clears their rows of the weights.",
    reads: { indptr: "int32", indices: "int32", turnedIndptr: "int32", turnedIndices: "int32" },
    writes: { values: "float64", ...PRODUCT },
    answers: ["count"],
  },
  transposeSparse: {
    does: "The transpose of the nonzero entries of a real matrix.",
    reads: CSR,
    writes: PRODUCT,
  },
  multiplySparse: {
    does: "factor·A·B, plus B if it `adds`. See product.ts in @orthoblock/multigrid.",
    numbers: {
      cols: "index",
      planes: "index",
      rightPlanes: "index",
      factor: "real",
      adds: "flag",
      mostEntries: "index",
      sampling: "index",
    },
    reads: { ...CSR, rightIndptr: "int32", rightIndices: "int32", rightValues: "float64" },
    writes: { bands: "int32", ...PRODUCT },
    answers: ["fits"],
  },
} as const;
