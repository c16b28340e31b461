import { type CsrLike, InputError, partsOf } from "@orthoblock/core";

/** A number of leading indices that are columns for certain. Four are tested at once, by their signs. */
function soundIndices(indices: Int32Array, cols: number): number {
  const last = Math.min(cols - 1, 2 ** 31 - 1) | 0;
  const end = indices.length - 3;
  let k = 0;
  for (; k < end; k += 4) {
    const a = indices[k];
    const b = indices[k + 1];
    const c = indices[k + 2];
    const d = indices[k + 3];
    if ((a | b | c | d | (last - a) | (last - b) | (last - c) | (last - d)) < 0) break;
  }
  return k;
}

/**
 * Checks the structure of a CSR matrix, so that no kernel reads out of bounds. Rows may be unsorted
 * and hold duplicates, which count as their sum.
 *
 * @param name - What the message calls the matrix.
 * @throws InputError that names the first bad place.
 * @internal
 */
export function checkCsr(A: CsrLike, name: string): void {
  const { rows, cols, indptr, indices, data } = A;
  const refuse = (fault: string): never => {
    throw new InputError(`${name} is not a valid CSR matrix: ${fault}`);
  };
  if (indptr.length !== rows + 1) {
    refuse(`indptr has ${indptr.length} entries, and ${rows} rows need ${rows + 1}`);
  }
  if (indptr[0] !== 0) refuse(`indptr starts at ${indptr[0]}, not at 0`);
  for (let i = 1; i <= rows; i++) {
    if (!(Number.isInteger(indptr[i]) && indptr[i] >= indptr[i - 1])) {
      refuse(`indptr[${i}] is ${indptr[i]}, after ${indptr[i - 1]}`);
    }
  }
  const values = data.length / partsOf(A.field);
  if (indices.length !== indptr[rows] || values !== indptr[rows]) {
    refuse(`indptr ends at ${indptr[rows]}, with ${indices.length} indices and ${values} values`);
  }
  const sound = indices instanceof Int32Array ? soundIndices(indices, cols) : 0;
  for (let k = sound; k < indices.length; k++) {
    const j = indices[k];
    if (!(Number.isInteger(j) && j >= 0 && j < cols)) {
      refuse(`indices[${k}] is ${j}, and the columns are 0 to ${cols - 1}`);
    }
  }
}

/** @param what - What needs the square matrix, as in "a matching". */
export function checkSquare({ rows, cols }: CsrLike, what: string): void {
  if (rows !== cols) throw new InputError(`${what} needs a square matrix, got ${rows}×${cols}`);
}

export function checkCount(name: string, value: number, least: number): void {
  if (Number.isInteger(value) && value >= least) return;
  throw new InputError(`${name} must be a whole number of at least ${least}, got ${value}`);
}
