import type { CsrMatrix, Preconditioner, Space } from "@orthoblock/core";
import { definePreconditioner } from "../define.js";
import { identity } from "../equilibration.js";
import { ladder, type Rung } from "./ladder.js";
import { tryOut } from "./trial.js";

/** With fewer entries than this, strong factors cost too little to save on. */
const LARGE: number = 1e5;
/** A trial that ends below this residual leaves nothing to gain. */
const DECISIVE: number = 1e-6;
/** A stronger rung wins unless its trial ends this many times higher. */
const BENEFIT_OF_DOUBT: number = 2;

/** The rung to use, or nothing if none is better than no preconditioner. */
export function climb(space: Space, A: CsrMatrix, rungs: Iterable<Rung>): Rung | undefined {
  let best: Rung | undefined;
  let leastResidual = 1;
  for (const rung of rungs) {
    const trial = tryOut(space, A, rung.load);
    if (!trial) continue;
    if (trial.residual <= DECISIVE) return rung;
    const promising = trial.residual < leastResidual && trial.forecast <= rung.tolerable;
    if (A.indices.length >= LARGE && promising) return rung;
    if (trial.residual <= BENEFIT_OF_DOUBT * leastResidual) best = rung;
    leastResidual = Math.min(leastResidual, trial.residual);
  }
  // Exact factors fail a trial only where its right-hand side is out of reach; others may be unstable.
  if (best?.isExact) return best;
  const bare = tryOut(space, A, (local) => identity.build(local, A));
  return bare && bare.residual <= leastResidual ? undefined : best;
}

/**
 * Tries ILU(0), and then ever fuller ILUT with pivoting after scaling, matching and reordering, up to
 * a complete LU or a limit on the work. It takes the first that does well in ten trial steps, or else
 * the best, and names it in `method`. A singular matrix is no error.
 */
export const auto: Preconditioner = definePreconditioner(
  { id: "auto", facts: { summary: "The cheapest incomplete LU that does well in a short trial" } },
  (space, A) => {
    const rung = climb(space, A, ladder(A));
    if (!rung) return { ...identity.build(space, A), method: identity.id };
    return { ...rung.load(space), method: rung.method };
  },
);
