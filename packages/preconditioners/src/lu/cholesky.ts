import { type CsrMatrix, InputError, type Preconditioner, partsOf } from "@orthoblock/core";
import { firstAsymmetry } from "@orthoblock/sparse";
import { definePreconditioner } from "../define.js";
import { diagonalOf } from "../matrix/parts.js";
import { unlessPivotFails } from "../pivot.js";
import { bySubstitution, type Factors } from "./factors.js";
import { factorOnPattern } from "./on-pattern.js";

const ID: string = "ic0";
/** A pivot below this share of its diagonal entry has lost most of its digits. */
const LEAST_PIVOT: number = 1e-10;
/** Loose enough for a matrix that was assembled in float32. */
const ASYMMETRY: number = 1e-6;
const FIRST_SHIFT: number = 2 ** -8;
/** By then a definite matrix, whose rows would need this many entries, is diagonally dominant. */
const LAST_SHIFT: number = 2 ** 31;

/** A + shift·diag(A) */
function shifted(A: CsrMatrix, shift: number): CsrMatrix {
  const { rows, indptr, indices } = A;
  const [data, parts] = [A.data.slice(), partsOf(A.field)];
  for (let i = 0; i < rows; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++)
      if (indices[k] === i) data[parts * k] *= 1 + shift;
  }
  return { ...A, data };
}

function hasSoundPivots({ U }: Factors, diagonal: Float64Array, parts: number): boolean {
  for (let k = 0; k < diagonal.length; k += parts) {
    const growth = U.inverseDiagonal[k] * diagonal[k];
    if (!(growth > 0 && growth * LEAST_PIVOT < 1)) return false;
  }
  return true;
}

function refuse(fault: string): never {
  throw new InputError(`${ID} needs a Hermitian positive definite matrix, but ${fault}; try ilu0`);
}

/**
 * Incomplete Cholesky on the pattern of A, as L·(DLᴴ). Where a pivot is not positive it starts again on
 * A + α·diag(A), with α = 2⁻⁸, 2⁻⁷, …, and its `method` then names the shift.
 *
 * @see Manteuffel, "An incomplete factorization technique for positive definite linear systems", 1980.
 */
export const ic0: Preconditioner = definePreconditioner(
  {
    id: ID,
    aliases: ["IC(0)", "icc"],
    facts: {
      summary: "Incomplete Cholesky on the pattern of A, shifted if a pivot is not positive",
    },
  },
  (space, A) => {
    const [i, j] = firstAsymmetry(A, ASYMMETRY)?.map((k) => k + 1) ?? [];
    if (i) refuse(`entry (${i}, ${j}) does not mirror entry (${j}, ${i}), counting from 1`);
    const [diagonal, parts] = [diagonalOf(A), partsOf(A.field)];
    for (let row = 0; row < A.rows; row++) {
      const entry = diagonal[parts * row];
      if (!(entry > 0)) refuse(`row ${row + 1} (counting from 1) has ${entry} on its diagonal`);
    }
    for (let shift = 0; shift <= LAST_SHIFT; shift = 2 * shift || FIRST_SHIFT) {
      const factors = unlessPivotFails(() => factorOnPattern(shift ? shifted(A, shift) : A, ID));
      if (!(factors && hasSoundPivots(factors, diagonal, parts))) continue;
      const method = shift ? `${ID}, shifted by ${shift.toPrecision(2)}` : ID;
      return { ...bySubstitution(space, ID, factors), method };
    }
    return refuse("no shift of its diagonal makes the pivots positive");
  },
);
