import type { CsrMatrix, Space } from "@orthoblock/core";
import { ThresholdElimination } from "../lu/by-threshold.js";
import { bySubstitution } from "../lu/factors.js";
import { factorOnPattern } from "../lu/on-pattern.js";
import { unlessPivotFails } from "../pivot.js";
import { transformed, undoing } from "../transformation.js";
import { isDominant } from "./dominance.js";
import { affordablePlan, exactRung, outrunsDropping } from "./exact.js";
import { preparations } from "./preparation.js";
import type { Rung } from "./rung.js";

const ID: string = "auto";

const DROPPING: readonly { readonly dropTolerance: number; readonly fill: number }[] = [
  { dropTolerance: 1e-3, fill: 10 },
  { dropTolerance: 1e-5, fill: 50 },
  { dropTolerance: 1e-8, fill: 250 },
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

function* thresholdRungs(A: CsrMatrix, tolerable: number): Generator<Rung> {
  const affordable = new Set(preparations(A));
  const [mostMultiplications, mostEntries] = [MULTIPLICATIONS, FACTOR_ENTRIES].map(
    ({ perEntry, base }) => perEntry * A.indices.length + base,
  );
  for (const { dropTolerance, fill } of DROPPING) {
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
      yield {
        method: `${prepared.prefix}-ilut(${dropTolerance.toExponential()}, ${fill})`,
        tolerable,
        load: (space) => undoing(space, ID, pivoted, () => bySubstitution(space, ID, factors)),
      };
    }
  }
}

/** Ever stronger and dearer preconditioners for A, each made only when it is asked for. */
export function* ladder(space: Space, A: CsrMatrix): Generator<Rung> {
  const { ilu0, ilut } = isDominant(A) ? TOLERABLE.dominant : TOLERABLE.other;
  const factors = unlessPivotFails(() => factorOnPattern(A, ID));
  if (factors) {
    yield { method: "ilu0", tolerable: ilu0, load: (space) => bySubstitution(space, ID, factors) };
  }
  const plan = affordablePlan(space, A);
  try {
    if (!(plan && outrunsDropping(plan, A))) yield* thresholdRungs(A, ilut);
    const exact = plan && exactRung(space, plan, A);
    if (exact) yield exact;
  } finally {
    plan?.release();
  }
}
