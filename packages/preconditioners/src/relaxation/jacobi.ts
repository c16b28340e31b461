import type { CsrMatrix, Operator, Preconditioner } from "@orthoblock/core";
import { definePreconditioner } from "../define.js";
import { entriesOf } from "../matrix/entries.js";
import { diagonalOf, oneEntryPerRow } from "../matrix/parts.js";
import { onFirstUse } from "../operators/combine.js";
import { loadProduct } from "../operators/load.js";
import { invertPivot } from "../pivot.js";

/** The diagonal of ωD⁻¹. */
export function inverseDiagonalOf(A: CsrMatrix, id: string, omega: number = 1): Float64Array {
  const [entries, diagonal] = [entriesOf(A.field), diagonalOf(A)];
  for (let i = 0; i < A.rows; i++) {
    invertPivot(entries, diagonal, i, id);
    entries.scale(diagonal, i, omega);
  }
  return diagonal;
}

/** M = D, the diagonal of A. Each side of its split takes the root of |D|, which keeps symmetry. */
export const jacobi: Preconditioner = definePreconditioner(
  {
    id: "jacobi",
    aliases: ["diagonal"],
    facts: { summary: "The inverse of the diagonal" },
    perRank: { rimDepth: Infinity },
  },
  (space, A) => {
    const { rows, field } = A;
    const [entries, inverse] = [entriesOf(field), inverseDiagonalOf(A, "jacobi")];
    const load = (data: Float64Array): Operator =>
      loadProduct(space, "jacobi", oneEntryPerRow(data, field));
    const root = (keepsSign: boolean): Operator => {
      const data = inverse.slice();
      for (let i = 0; i < rows; i++) {
        const size = Math.sqrt(entries.size(inverse, i));
        if (keepsSign) entries.scale(data, i, 1 / size);
        else entries.set(data, i, size);
      }
      return load(data);
    };
    const split = { left: onFirstUse(() => root(false)), right: onFirstUse(() => root(true)) };
    return { ...load(inverse), split };
  },
);
