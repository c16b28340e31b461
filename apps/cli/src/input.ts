import { type DenseMatrix, InputError, isCsr, type Matrix, partsOf } from "@orthoblock/core";
import { generate } from "@orthoblock/gallery";
import { readMatrix } from "@orthoblock/io/node";
import { toDense } from "@orthoblock/sparse";
import { say } from "./output.js";
import { showProgress, showStep } from "./progress.js";

const GALLERY: string = "gallery:";

/** The matrix that a FILE argument names. */
export async function load(file: string, seed: number): Promise<Matrix> {
  if (file.startsWith(GALLERY)) {
    showStep("generating");
    return generate(file.slice(GALLERY.length), seed);
  }
  return readMatrix(file, {
    onProgress: (read, total) =>
      showProgress(
        () => `reading: ${total ? `${Math.round((100 * read) / total)}%` : `${read} bytes`}`,
      ),
  });
}

export function dense(matrix: Matrix): DenseMatrix<Float64Array> {
  return isCsr(matrix) ? toDense(matrix) : matrix;
}

/** A file of one column or one row, as a column of `length` entries. */
export async function loadVector(file: string, seed: number, length: number): Promise<DenseMatrix> {
  const matrix = await load(file, seed);
  const { rows, cols } = matrix;
  if (Math.min(rows, cols) > 1 || rows * cols !== length) {
    throw new InputError(
      `${file} is ${rows}×${cols}, but the matrix needs one vector of ${length} entries`,
    );
  }
  return { ...dense(matrix), rows: length, cols: 1 };
}

function rowSums(A: Matrix): DenseMatrix {
  const parts = partsOf(A.field);
  const data = new Float64Array(A.rows * parts);
  if (isCsr(A)) {
    for (let i = 0; i < A.rows; i++) {
      for (let k = A.indptr[i] * parts; k < A.indptr[i + 1] * parts; k++)
        data[i * parts + (k % parts)] += A.data[k];
    }
  } else for (let k = 0; k < A.data.length; k++) data[k % data.length] += A.data[k];
  return { rows: A.rows, cols: 1, data, field: A.field };
}

/** The vector in `file`, or else A·ones. */
export async function rightHandSide(
  A: Matrix,
  file: string | undefined,
  seed: number,
): Promise<DenseMatrix> {
  return file === undefined ? rowSums(A) : loadVector(file, seed, A.rows);
}

/** Call it once the input has proved good, so that a refusal stays the only line. */
export function mentionDefaultRhs(file: string | undefined): void {
  if (file === undefined) say("no --rhs given, so b = A·ones");
}
