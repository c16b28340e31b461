// Symmetric matrices that are stored as one triangle, with nothing to say so.
import { allocateArray, type CsrMatrix, isCsr, type Matrix, partsOf } from "@orthoblock/core";
import { assembleSparse } from "./sparse.js";
import { mirror } from "./symmetry.js";

/** All entries lie on one side of the diagonal, but for square blocks of `blockSize` along it. */
export interface Triangle {
  readonly side: "upper" | "lower";
  readonly blockSize: number;
}

function forEachEntry(
  { rows, indptr, indices }: CsrMatrix,
  visit: (i: number, j: number, k: number) => void,
): void {
  for (let i = 0; i < rows; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) visit(i, indices[k], k);
  }
}

const inOneBlock = (i: number, j: number, size: number): boolean =>
  Math.floor(i / size) === Math.floor(j / size);

/** The triangle that a square sparse matrix fills, if it has entries in just one. */
export function triangleOf(A: Matrix): Triangle | undefined {
  if (!isCsr(A) || A.rows !== A.cols) return undefined;
  let [below, above] = [0, 0];
  forEachEntry(A, (i: number, j: number): void => {
    below = Math.max(below, i - j);
    above = Math.max(above, j - i);
  });
  if (below > 0 && above === 0) return { side: "lower", blockSize: 1 };
  // PETSc's block formats store the diagonal blocks whole, zeros included.
  const blockSize = below + 1;
  if (above <= below || A.rows % blockSize !== 0) return undefined;
  let [belowInBlocks, belowElsewhere] = [0, 0];
  forEachEntry(A, (i: number, j: number): void => {
    if (j < i && inOneBlock(i, j, blockSize)) belowInBlocks++;
    else if (j < i) belowElsewhere++;
  });
  const hasWholeBlocks = below === 0 || belowInBlocks % ((below * blockSize) / 2) === 0;
  return belowElsewhere === 0 && hasWholeBlocks ? { side: "upper", blockSize } : undefined;
}

/** A with its other triangle filled in. A matrix that is not a sparse triangle is returned as it is. */
export function mirrored(A: Matrix, symmetry: "symmetric" | "hermitian"): Matrix {
  const triangle = triangleOf(A);
  if (!triangle || !isCsr(A)) return A;
  const { rows, cols, field = "real" } = A;
  const [parts, room] = [partsOf(field), 2 * A.indices.length];
  const what = "the mirrored matrix";
  const [row, col] = [allocateArray(Int32Array, room, what), allocateArray(Int32Array, room, what)];
  const data = allocateArray(Float64Array, room * parts, what);
  data.set(A.data);
  let count = A.indices.length;
  forEachEntry(A, (i: number, j: number, k: number): void => {
    [row[k], col[k]] = [i, j];
    if (inOneBlock(i, j, triangle.blockSize)) return;
    [row[count], col[count]] = [j, i];
    mirror(symmetry, parts, data, k, data, count++);
  });
  return assembleSparse({ rows, cols, field, row, col, data }, count, "general");
}
