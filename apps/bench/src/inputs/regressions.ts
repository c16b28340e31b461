// Sparse least-squares problems with a random b, and so a large residual.
import { type CsrMatrix, Random } from "@orthoblock/core";
import { loadSparse, type Sparse, shapeTitle, sparse } from "./matrices.js";

export interface Regression extends Sparse {
  readonly cols: number;
}

const ENTRIES_A_ROW: number = 5;
/** A local row's entries lie within this many columns. */
const WINDOW: number = 2000;

export function regression(pattern: "random" | "local", { quick }: { quick: boolean }): Regression {
  const cols = quick ? 4000 : 2e5;
  const rows = 10 * cols;
  const folder = sparse(`regression-${pattern}`, cols, () => {
    const random = new Random(0);
    const indptr = Int32Array.from({ length: rows + 1 }, (_, i) => i * ENTRIES_A_ROW);
    const entries = indptr[rows];
    const indices = Int32Array.from({ length: entries }, (_, k) =>
      pattern === "random"
        ? random.uniform(k) * cols
        : ((k / entries) * cols + random.uniform(k) * WINDOW) % cols,
    );
    const data = Float64Array.from({ length: entries }, (_, k) => random.normal(entries + k));
    return { rows, cols, indptr, indices, data };
  });
  const title = `${shapeTitle(rows, cols)}, ${ENTRIES_A_ROW} entries a row in ${pattern} columns`;
  return { folder, cols, title };
}

/** b is the first values of A in reverse, which every peer can read. */
export function loadRegression(problem: Regression): { A: CsrMatrix; b: Float64Array } {
  const A = { ...loadSparse(problem), cols: problem.cols };
  return { A, b: Float64Array.from(A.data.subarray(0, A.rows)).reverse() };
}
