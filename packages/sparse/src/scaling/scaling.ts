import { type CsrLike, type CsrMatrix, InputError, partsOf } from "@orthoblock/core";
import { sorted } from "../convert.js";

/** The diagonals of D_r and D_c in D_r·A·D_c. */
export interface Scaling {
  readonly rowScale: Float64Array;
  readonly colScale: Float64Array;
}

/** D_r·A·D_c for a valid CSR matrix, with sorted rows. It may share its index arrays with A. */
export function scaled(matrix: CsrLike, { rowScale, colScale }: Scaling): CsrMatrix {
  const A = sorted(matrix);
  const { rows, cols, indptr, indices } = A;
  if (rowScale.length !== rows || colScale.length !== cols) {
    const counts = `${rowScale.length} row and ${colScale.length} column factors`;
    throw new InputError(`${counts} cannot scale a ${rows}×${cols} matrix`);
  }
  const parts = partsOf(A.field);
  const data = new Float64Array(A.data.length);
  for (let i = 0; i < rows; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      for (let at = k * parts; at < (k + 1) * parts; at++) {
        data[at] = rowScale[i] * A.data[at] * colScale[indices[k]];
      }
    }
  }
  return { ...A, data };
}

/** |A|, with sorted rows and values of its own. */
export function magnitudes(matrix: CsrLike): CsrMatrix {
  const A = sorted(matrix);
  const data = new Float64Array(A.indices.length);
  const complex = A.field === "complex";
  for (let i = 0; i < A.rows; i++) {
    for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++) {
      data[k] = complex ? Math.hypot(A.data[2 * k], A.data[2 * k + 1]) : Math.abs(A.data[k]);
      if (Number.isFinite(data[k])) continue;
      const place = `row ${i + 1}, column ${A.indices[k] + 1} (counting from 1)`;
      throw new InputError(`the entry in ${place} is not finite`);
    }
  }
  return { ...A, data, field: "real" };
}
