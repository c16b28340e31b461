// Good factors of a singular A magnify its null vector without bound. Those of A + σI do not, and
// A(A + σI)⁻¹ has the null space of A, so GMRES reaches the residual that it would reach on A.
import type { CsrMatrix } from "@orthoblock/core";
import { entriesOf } from "../matrix/entries.js";
import { diagonalOf } from "../matrix/parts.js";
import { RowBuilder } from "../matrix/row-builder.js";

/** What assembly leaves of a sum that is zero on paper, relative to its terms. */
const ROUNDING: number = 1e-14;

/** Whether all rows, or all columns, sum to zero, as in a pure Neumann problem or a Markov chain. */
export function hasZeroSums({ rows, indptr, indices, data, field }: CsrMatrix): boolean {
  const entries = entriesOf(field);
  const one = Float64Array.of(1, 0);
  return [true, false].some((byRows) => {
    const [sums, sizes] = [new Float64Array(rows * entries.parts), new Float64Array(rows)];
    for (let i = 0; i < rows; i++) {
      for (let k = indptr[i]; k < indptr[i + 1]; k++) {
        const line = byRows ? i : indices[k];
        entries.subtractProduct(sums, line, one, 0, data, k);
        sizes[line] += entries.size(data, k);
      }
    }
    return sizes.every((size, line) => entries.size(sums, line) <= ROUNDING * size);
  });
}

/** A with each stored diagonal entry moved away from zero, by `share` of their geometric mean. */
export function shifted(A: CsrMatrix, share: number): CsrMatrix {
  const { rows, indptr, indices, data } = A;
  const [entries, diagonal] = [entriesOf(A.field), diagonalOf(A)];
  const sizes = new Float64Array(rows).map((_, i) => entries.size(diagonal, i));
  const logarithms = sizes.filter((size) => size > 0).map(Math.log);
  const shift = share * Math.exp(logarithms.reduce((sum, x) => sum + x, 0) / logarithms.length);
  const result = new RowBuilder(rows, A.field, indices.length);
  for (let i = 0; i < rows; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      const moves = indices[k] === i && sizes[i] > 0;
      result.addFrom(indices[k], data, k, moves ? 1 + shift / sizes[i] : 1);
    }
    result.endRow();
  }
  return result.finish();
}
