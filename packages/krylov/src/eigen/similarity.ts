import { eliminateColumn, type Reflection, reflect, Small } from "@orthoblock/core";

/** A = Z·T·Zᴴ with a unitary Z. A Z without rows is not accumulated. */
export interface Similarity {
  readonly T: Small;
  readonly Z: Small;
}

/** The reflection that takes the column `x`, placed from row `row` on, to a multiple of its first axis. */
export function reflectionOnto(x: Small, row: number): Reflection {
  return { ...eliminateColumn(x.copy(), 0), row };
}

/** A ← A·(I − τvvᴴ) in the leading `rows` rows. */
function reflectFromRight(A: Small, { row, v, tau }: Reflection, rows: number): void {
  const { arithmetic } = A;
  const w = new Small(arithmetic, rows, 1);
  for (let k = 0; k < v.rows; k++) {
    arithmetic.axpy(rows, v.get(k, 0), A.data, (row + k) * A.rows, w.data, 0);
  }
  for (let k = 0; k < v.rows; k++) {
    const weight = arithmetic.multiply(tau, arithmetic.conjugate(v.get(k, 0)));
    arithmetic.axpy(rows, arithmetic.negate(weight), w.data, 0, A.data, (row + k) * A.rows);
  }
}

/**
 * T ← PTP and Z ← ZP for a reflection P. The rows of T that it mixes must be zero before column
 * `firstCol`, and the columns zero from row `rows` on.
 */
export function transform(
  { T, Z }: Similarity,
  P: Reflection,
  firstCol: number,
  rows: number,
): void {
  reflect(T, P, firstCol);
  reflectFromRight(T, P, rows);
  reflectFromRight(Z, P, Z.rows);
}

/** Zeroes `count` entries of column `j` below its subdiagonal, by a similarity. */
export function clearBelowSubdiagonal(
  form: Similarity,
  j: number,
  count: number,
  rows: number,
): void {
  const { T } = form;
  const x = T.part(j + 1, j, count + 1, 1);
  if (x.part(1, 0, count, 1).norm() === 0) return;
  const P = { ...eliminateColumn(x, 0), row: j + 1 };
  T.place(j + 1, j, x);
  transform(form, P, j + 1, rows);
}

/**
 * Moves an invariant subspace of the diagonal block that starts at row `at` to that block's front.
 *
 * @param basis - Of the subspace, with as many rows as the block.
 */
export function deflate(form: Similarity, at: number, basis: Small): void {
  const work = basis.copy();
  const { rows, cols, arithmetic } = basis;
  for (let j = 0; j < cols; j++) {
    transform(form, { ...eliminateColumn(work, j), row: at + j }, at, at + rows);
  }
  form.T.place(at + cols, at, new Small(arithmetic, rows - cols, cols));
}
