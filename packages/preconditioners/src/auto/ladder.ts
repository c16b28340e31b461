import type { ApproximateInverse, CsrMatrix, Space } from "@orthoblock/core";
import { ThresholdElimination } from "../lu/by-threshold.js";
import { bySubstitution } from "../lu/factors.js";
import { factorOnPattern } from "../lu/on-pattern.js";
import { unlessPivotFails } from "../pivot.js";
import { transformed, undoing } from "../transformation.js";
import { isDominant } from "./dominance.js";
import { preparations } from "./preparation.js";

/** Factors that are ready for any space. */
export interface Rung {
  readonly method: string;
  /** The forecast of iterations up to which a large matrix is better off without the next rung. */
  readonly tolerable: number;
  /** Whether nothing was dropped. */
  readonly isExact?: boolean;
  load(space: Space): ApproximateInverse;
}

const ID: string = "auto";

const DROPPING: readonly { readonly dropTolerance: number; readonly fill: number }[] = [
  { dropTolerance: 1e-3, fill: 10 },
  { dropTolerance: 1e-5, fill: 50 },
  { dropTolerance: 1e-8, fill: 250 },
  { dropTolerance: 0, fill: Number.POSITIVE_INFINITY },
];
const PIVOTING = { pivotThreshold: 0.1, leastPivot: 1e-13 } as const;

/** Forecasts run high on dominant matrices, and low for ILU(0) on indefinite ones. */
const TOLERABLE = {
  dominant: { ilu0: 800, ilut: Number.POSITIVE_INFINITY },
  other: { ilu0: 60, ilut: 300 },
} as const;

/** A factorization is given up past these limits: so much for each entry of A, and so much more. */
const MULTIPLICATIONS = { perEntry: 1000, base: 2e9 } as const;
const FACTOR_ENTRIES = { perEntry: 10, base: 3e7 } as const;

function* thresholdRungs(
  A: CsrMatrix,
  tolerable: number,
  dropping: typeof DROPPING = DROPPING,
): Generator<Rung> {
  const affordable = new Set(preparations(A));
  const [mostMultiplications, mostEntries] = [MULTIPLICATIONS, FACTOR_ENTRIES].map(
    ({ perEntry, base }) => perEntry * A.indices.length + base,
  );
  for (const { dropTolerance, fill } of dropping) {
    for (const prepared of affordable) {
      const thresholds = { dropTolerance, fill, ...PIVOTING };
      const elimination = new ThresholdElimination(transformed(A, prepared), ID, thresholds);
      const complete = unlessPivotFails(() =>
        elimination.advance(mostMultiplications, mostEntries),
      );
      if (complete === false) affordable.delete(prepared);
      if (!complete) continue;
      const factors = elimination.finish();
      const pivoted = { ...prepared, colOrder: factors.colOrder.map((j) => prepared.colOrder[j]) };
      const name = dropTolerance > 0 ? `ilut(${dropTolerance.toExponential()}, ${fill})` : "lu";
      yield {
        method: `${prepared.prefix}-${name}`,
        tolerable,
        isExact: dropTolerance === 0,
        load: (space) => undoing(space, ID, pivoted, () => bySubstitution(space, ID, factors)),
      };
    }
  }
}

/** Ever stronger and dearer preconditioners for A, each made only when it is asked for. */
export function* ladder(A: CsrMatrix): Generator<Rung> {
  const { ilu0, ilut } = isDominant(A) ? TOLERABLE.dominant : TOLERABLE.other;
  const factors = unlessPivotFails(() => factorOnPattern(A, ID));
  if (factors) {
    yield { method: "ilu0", tolerable: ilu0, load: (space) => bySubstitution(space, ID, factors) };
  }
  yield* thresholdRungs(A, ilut);
}

/** The top of the ladder alone: the complete factorizations that are within the limits. */
export function exactRungs(A: CsrMatrix): Generator<Rung> {
  return thresholdRungs(A, Number.POSITIVE_INFINITY, DROPPING.slice(-1));
}
