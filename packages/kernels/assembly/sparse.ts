// Products and substitutions with CSR matrices.
import { beat } from "./heartbeat";
import { Sparse } from "./layout";
import { word } from "./simd";

/** The entries `from` to `to - 1` of a CSR matrix times the vector x. */
function rowTimes<T extends number>(
  indices: usize,
  data: usize,
  from: usize,
  to: usize,
  x: usize,
): T {
  const size = sizeof<T>();
  let sum = 0 as T;
  for (let k = from; k < to; k++) {
    sum = (sum + load<T>(data + k * size) * load<T>(x + word(indices, k) * size)) as T;
  }
  return sum;
}

/** Rows `from` to `to - 1` of y ← A·x. */
export function sparseProduct<T extends number>(
  matrix: usize,
  x: usize,
  y: usize,
  from: usize,
  to: usize,
): void {
  const indptr = word(matrix, Sparse.Indptr);
  const indices = word(matrix, Sparse.Indices);
  const data = word(matrix, Sparse.Data);
  for (let i = from; i < to; i++) {
    const sum = inline.always(rowTimes<T>(indices, data, word(indptr, i), word(indptr, i + 1), x));
    store<T>(y + i * sizeof<T>(), sum);
  }
  beat();
}

/** y ← T⁻¹x for a triangle; y may be x. */
export function sparseSolve<T extends number>(
  matrix: usize,
  x: usize,
  y: usize,
  rows: usize,
): void {
  const size = sizeof<T>();
  const indptr = word(matrix, Sparse.Indptr);
  const indices = word(matrix, Sparse.Indices);
  const data = word(matrix, Sparse.Data);
  const inverseDiagonal = word(matrix, Sparse.InverseDiagonal);
  const upper = word(matrix, Sparse.Upper) !== 0;
  for (let step: usize = 0; step < rows; step++) {
    const i = upper ? rows - 1 - step : step;
    const known = inline.always(
      rowTimes<T>(indices, data, word(indptr, i), word(indptr, i + 1), y),
    );
    let entry = (load<T>(x + i * size) - known) as T;
    if (inverseDiagonal !== 0) entry = (entry * load<T>(inverseDiagonal + i * size)) as T;
    store<T>(y + i * size, entry);
  }
}
