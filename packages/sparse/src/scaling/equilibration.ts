import { type CsrLike, type CsrMatrix, InputError, lookUp } from "@orthoblock/core";
import { transposed } from "../transpose.js";
import { magnitudes, type Scaling, scaled } from "./scaling.js";

export interface EquilibrationOptions {
  /** What is scaled, and in which order; `rows-columns` by default. */
  readonly sides?: "rows" | "columns" | "rows-columns" | "columns-rows";
  /** 1, 2 or Infinity, which is the default. */
  readonly norm?: number;
}

const SIDES: readonly string[] = ["rows", "columns", "rows-columns", "columns-rows"];

/** 1/‖row‖ for each row of magnitudes, without overflow; 1 for a zero row. */
function inverseNorms({ rows, indptr, data }: CsrMatrix, norm: number): Float64Array {
  const inverses = new Float64Array(rows).fill(1);
  for (let i = 0; i < rows; i++) {
    let largest = 0;
    for (let k = indptr[i]; k < indptr[i + 1]; k++) largest = Math.max(largest, data[k]);
    if (largest === 0) continue;
    let relativeNorm = 1;
    if (Number.isFinite(norm)) {
      let sum = 0;
      for (let k = indptr[i]; k < indptr[i + 1]; k++) sum += (data[k] / largest) ** norm;
      relativeNorm = sum ** (1 / norm);
    }
    inverses[i] = Math.min(1 / relativeNorm / largest, Number.MAX_VALUE);
  }
  return inverses;
}

/**
 * The scaling that divides rows, columns, or one after the other by their norms. Ernstbrunner and
 * Gansterer (2025) scale `columns` in the 1-norm; Yamazaki and others scale `columns-rows` (2024)
 * and `rows-columns` (2014) by the largest entry.
 */
export function equilibration(A: CsrLike, options: EquilibrationOptions = {}): Scaling {
  const { sides = "rows-columns", norm = Number.POSITIVE_INFINITY } = options;
  const known = SIDES.map((id) => ({ id }));
  const steps = lookUp("sides", sides, known).id.split("-");
  if (![1, 2, Number.POSITIVE_INFINITY].includes(norm)) {
    throw new InputError(`norm must be 1, 2 or Infinity, got ${norm}`);
  }
  const sizes = magnitudes(A);
  const scaling = {
    rowScale: new Float64Array(A.rows).fill(1),
    colScale: new Float64Array(A.cols).fill(1),
  };
  for (const [step, side] of steps.entries()) {
    const current = step === 0 ? sizes : scaled(sizes, scaling);
    if (side === "rows") scaling.rowScale.set(inverseNorms(current, norm));
    else scaling.colScale.set(inverseNorms(transposed(current), norm));
  }
  return scaling;
}
