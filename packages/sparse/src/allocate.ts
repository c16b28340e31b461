import { allocateArray, type CsrMatrix, type Field, partsOf } from "@orthoblock/core";

/** A matrix with these row pointers, whose indices and values are still to be filled in. @internal */
export function allocateCsr(indptr: Int32Array, cols: number, field: Field = "real"): CsrMatrix {
  const rows = indptr.length - 1;
  const what = `a sparse ${rows}×${cols} matrix`;
  const indices = allocateArray(Int32Array, indptr[rows], what);
  const data = allocateArray(Float64Array, indptr[rows] * partsOf(field), what);
  return { rows, cols, indptr, indices, data, field };
}
