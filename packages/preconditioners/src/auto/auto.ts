import type { CsrMatrix, Preconditioner, Space } from "@orthoblock/core";
import { definePreconditioner } from "../define.js";
import { identity } from "../equilibration.js";
import { affordablePlan, exactRung } from "./exact.js";
import { ladder } from "./ladder.js";
import { LARGE, type Rung } from "./rung.js";
import { hasZeroSums, shifted } from "./singular.js";
import { attained, tryOut } from "./trial.js";

/** A trial that ends below this residual leaves nothing to gain. */
const DECISIVE: number = 1e-6;
/** A stronger rung wins unless its trial ends this many times higher. */
const BENEFIT_OF_DOUBT: number = 2;

/** If the best factors leave more than this of a true residual, the matrix may be singular. */
const OUT_OF_REACH: number = 1e-4;

/**
 * The rung to use, or nothing if none is better than no preconditioner.
 *
 * @param inRange - Whether the trials take a right-hand side that a singular A can reach.
 */
export function climb(
  space: Space,
  A: CsrMatrix,
  rungs: Iterable<Rung>,
  inRange: boolean = false,
): Rung | undefined {
  let best: Rung | undefined;
  let leastResidual = 1;
  for (const rung of rungs) {
    const trial = tryOut(space, A, rung.load, inRange);
    if (!trial) continue;
    if (trial.residual <= DECISIVE) return rung;
    const promising = trial.residual < leastResidual && trial.forecast <= rung.tolerable;
    if (A.indices.length >= LARGE && promising) return rung;
    if (trial.residual <= BENEFIT_OF_DOUBT * leastResidual) best = rung;
    leastResidual = Math.min(leastResidual, trial.residual);
  }
  // Exact factors fail a trial only where its right-hand side is out of reach; others may be unstable.
  if (best?.isExact) return best;
  const bare = tryOut(space, A, (local) => identity.build(local, A), inRange);
  return bare && bare.residual <= leastResidual ? undefined : best;
}

/** As `climb`, but a matrix that proves singular gets the factors of a shifted one, if they serve. */
function rungFor(space: Space, A: CsrMatrix): Rung | undefined {
  const [isSmall, isSingular] = [A.indices.length < LARGE, hasZeroSums(A)];
  const plain = isSingular ? undefined : climb(space, A, ladder(space, A));
  if (!(isSmall || isSingular)) return plain;
  if (plain && attained(space, A, plain.load, false) <= OUT_OF_REACH) return plain;

  const regular = shifted(A, Math.sqrt(Math.max(space.arithmetic.unitRoundoff, Number.EPSILON)));
  const named = (rung: Rung): Rung => ({ ...rung, method: `shifted-${rung.method}` });
  const plan = isSmall ? affordablePlan(space, regular) : undefined;
  const exact = plan && exactRung(space, plan, regular);
  if (exact && attained(space, A, exact.load, true) <= DECISIVE) return named(exact);
  const rung = isSingular ? climb(space, A, ladder(space, regular), true) : undefined;
  return rung ? named(rung) : plain;
}

/**
 * Tries ILU(0), and then ever fuller ILUT with pivoting after scaling, matching and reordering, up to
 * `lu` or a limit on the work. It takes the first that does well in ten trial steps, or else
 * the best, and names it in `method`. A singular matrix is no error.
 */
export const auto: Preconditioner = definePreconditioner(
  { id: "auto", facts: { summary: "The cheapest incomplete LU that does well in a short trial" } },
  (space, A) => {
    const rung = rungFor(space, A);
    if (!rung) return { ...identity.build(space, A), method: identity.id };
    return { ...rung.load(space), method: rung.method };
  },
);
