// The table of steps: the operations that run fused, a tile of rows at a time. The codes, the checks at
// the border and the dispatch in C are made from it. The body of `SetRows` is `step_set_rows`.
import { Types } from "./layout.js";

/** Y is the step's block, X its source and M its operand. Columns are counted as real ones. */
export interface StepRule {
  readonly does: string;
  readonly types: readonly Types[];
  /** A `twin` is as wide as Y. */
  readonly source?: "block" | "twin";
  readonly operand?:
    | "row" // 1×cols
    | "square" // cols×cols
    | "coefficients" // a row for each column of X
    | "rows" // the rows from `first` to before `second`
    | "leafSquares" // a square in real form for each part, stacked
    | "leafTriangles" // room for each part's R, stacked
    | "matrix" // a loaded sparse matrix, whose columns are the rows of X
    | "adjoint" // the same, whose columns are the rows of Y
    | "triangle" // a loaded sparse triangle
    | "sketch"; // a description, see `Sketch`
  /** What it adds to its part's sums, which start at byte `first` of them. */
  readonly sums?: "products" | "doubledProducts" | "squares" | "sketch";
  /** Set if its body exists in float64 only, and takes a segment of rows at a time. */
  readonly inFloat64?: true;
}

const STORED: readonly Types[] = [Types.Double, Types.Single];
const OR_WIDENING: readonly Types[] = [Types.Double, Types.Single, Types.Widening];

function sketch(kind: string): StepRule {
  const does = `ΘY, for a ${kind} Θ`;
  return { does, types: OR_WIDENING, operand: "sketch", sums: "sketch", inFloat64: true };
}

/** A step's code is its place here, so new ones go last. */
export const STEPS = {
  Clear: { does: "Y ← 0", types: STORED },
  Copy: {
    does: "Y ← X",
    types: [Types.Double, Types.Single, Types.Widening, Types.Narrowing],
    source: "twin",
  },
  SetRows: { does: "Y(first:second, :) ← M", types: STORED, operand: "rows" },
  Scale: { does: "Y ← Y·diag(M)", types: OR_WIDENING, operand: "row" },
  SubtractProduct: {
    does: "Y ← Y − X·M",
    types: OR_WIDENING,
    source: "block",
    operand: "coefficients",
  },
  SolveRight: {
    does: "Y ← Y·M⁻¹. The diagonal holds the pivots if `first` is 1, or else their reciprocals",
    types: OR_WIDENING,
    operand: "square",
  },
  MultiplyRight: { does: "Y ← −Y·M", types: OR_WIDENING, operand: "square" },
  MultiplyLeaves: { does: "Y ← −Y·M, for each leaf", types: OR_WIDENING, operand: "leafSquares" },
  FactorLeaves: { does: "Y ← Q and M ← R, for each leaf", types: STORED, operand: "leafTriangles" },
  SparseProduct: {
    does: "Y ← M·X, or Y ← Y − M·X if `first` is 1",
    types: STORED,
    source: "twin",
    operand: "matrix",
  },
  SparseSolve: { does: "Y ← M⁻¹·X", types: STORED, source: "twin", operand: "triangle" },
  Inner: {
    does: "XᵀY, or its upper triangle if `second` is 1",
    types: OR_WIDENING,
    source: "block",
    sums: "products",
  },
  InnerDoubled: {
    does: "the same in double-double",
    types: [Types.Double],
    source: "block",
    sums: "doubledProducts",
    inFloat64: true,
  },
  Norms: { does: "the sums of squares of Y", types: OR_WIDENING, sums: "squares" },
  Gaussian: sketch("Gaussian"),
  Rademacher: sketch("Rademacher"),
  SparseSign: sketch("sparse sign"),
  Hadamard: sketch("subsampled Hadamard"),
  SparseAdjoint: {
    does: "Y(:, j·parts + part) ← what the part's rows add to Mᴴ·X(:, j)",
    types: STORED,
    source: "block",
    operand: "adjoint",
  },
} as const satisfies Readonly<Record<string, StepRule>>;
