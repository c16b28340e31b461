import { type Preconditioner, papers } from "@orthoblock/core";
import { transposed } from "@orthoblock/sparse";
import { definePreconditioner } from "../define.js";
import { entriesOf } from "../matrix/entries.js";
import { scaleInPlace, weighted } from "../matrix/parts.js";
import { checkCount, withDefaults } from "../options.js";
import { inCallersRows } from "../pivot.js";
import { undoing } from "../transformation.js";
import { ThresholdElimination, type Thresholds } from "./by-threshold.js";
import { bySubstitution, type Factors } from "./factors.js";

export interface BandedLuOptions {
  /** Diagonals kept on each side of the main one; 1 by default. */
  readonly bandwidth?: number;
}

const ID: string = "banded-lu";
const EXACT: Thresholds = {
  dropTolerance: 0,
  fill: Number.POSITIVE_INFINITY,
  pivotThreshold: 1,
  leastPivot: 0,
};

/** (LU)ᵀ = (UᵀD⁻¹)(DLᵀ), where D is the diagonal of U. It overwrites the factors. */
function transposedFactors({ L, U }: Factors): Factors {
  const { inverseDiagonal } = U;
  const [entries, diagonal] = [entriesOf(U.strict.field), inverseDiagonal.slice()];
  for (let i = 0; i < U.strict.rows; i++) entries.invert(diagonal, i);
  const lower = transposed(scaleInPlace(U.strict, inverseDiagonal, "row"));
  const upper = transposed(scaleInPlace(L.strict, diagonal, "column"));
  return {
    L: { shape: "lower", strict: lower },
    U: { shape: "upper", strict: upper, inverseDiagonal },
  };
}

/** M = B, the band of A, factored as PB = LU with partial pivoting. It splits into PᵀL and U. */
export function bandedLuWith(options: BandedLuOptions = {}): Preconditioner {
  const { bandwidth } = withDefaults(options, { bandwidth: 1 });
  checkCount("bandwidth", bandwidth, 0);
  const summary = `LU with partial pivoting of the ${2 * bandwidth + 1} central diagonals`;
  const method = { id: ID, facts: { summary, paper: papers.organization } };
  return definePreconditioner(method, (space, A) => {
    const band = weighted(A, (i, j) => (Math.abs(i - j) <= bandwidth ? 1 : 0));
    // Pivoting on the columns of Bᵀ is pivoting on the rows of B.
    const elimination = new ThresholdElimination(transposed(band), ID, EXACT);
    const rowOrder = elimination.colOrder;
    const factors = transposedFactors(inCallersRows(rowOrder, () => elimination.finish()));
    return undoing(space, ID, { rowOrder }, () => bySubstitution(space, ID, factors));
  });
}

export const bandedLu: Preconditioner = bandedLuWith();
