import { InputError, isCsr, partsOf } from "@orthoblock/core";
import type { SearchBasis } from "@orthoblock/krylov";
import { toDense } from "@orthoblock/sparse";
import { checkFinite } from "../input/finite.js";
import { type MatrixInput, toMatrix } from "../input/matrix.js";

/** Makes a search basis of the columns of a matrix. An id or a rule is the solver's to judge. */
export function toBasis(input: string | SearchBasis | MatrixInput): string | SearchBasis {
  if (typeof input === "string") return input;
  if (typeof input === "object" && input !== null && "id" in input) return input;
  const matrix = toMatrix(input, "basis");
  const Z = isCsr(matrix) ? toDense(matrix) : matrix;
  const { rows, cols, field } = Z;
  if (cols === 0) throw new InputError("basis has no columns");
  const length = rows * partsOf(field);
  return {
    id: "matrix",
    size: cols,
    next(space, z, { index }): void {
      if (rows !== space.share.rows) {
        throw new InputError(`b has ${space.share.rows} entries, but basis has ${rows} rows`);
      }
      if (index === 0) checkFinite(Z, "basis", space.arithmetic);
      const data = Float64Array.from({ length }, (_, i) => Z.data[index * length + i]);
      space.write(z, { rows, cols: 1, data, field });
    },
  };
}
