// The top of the ladder: the direct solver, where it is affordable.
import { type CsrMatrix, MemoryError, type Space } from "@orthoblock/core";
import { SingularMatrixError } from "@orthoblock/direct";
import { analyse, canFactor, factor, inverseOf, type Plan } from "@orthoblock/direct/internal";
import { LARGE, type Rung } from "./rung.js";

/** So many operations for each entry of A, and so many more. */
const MOST_FLOPS = { perEntry: 1e5, base: 2e11 } as const;
/** The kernels do this many for each entry of A while the cheapest ILUT is made. */
const FLOPS_OF_DROPPING: number = 2e4;

function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof MemoryError || error instanceof SingularMatrixError) return undefined;
    throw error;
  }
}

export function affordablePlan(space: Space, A: CsrMatrix): Plan | undefined {
  const plan = canFactor(space) ? unlessRefused(() => analyse(space, A)) : undefined;
  if (plan && plan.flops <= MOST_FLOPS.perEntry * A.indices.length + MOST_FLOPS.base) return plan;
  plan?.release();
  return undefined;
}

/** Whether the exact factors of a large A are ready before any incomplete ones with pivoting. */
export function outrunsDropping(plan: Plan, { indices }: CsrMatrix): boolean {
  return indices.length >= LARGE && plan.flops <= FLOPS_OF_DROPPING * indices.length;
}

export function exactRung(space: Space, plan: Plan, A: CsrMatrix): Rung | undefined {
  const factors = unlessRefused(() => factor(space, plan, A, { anyRank: true, single: false }));
  if (!factors) return undefined;
  const load: Rung["load"] = (target) => inverseOf(target, factors);
  return { method: "lu", tolerable: Number.POSITIVE_INFINITY, isExact: true, load };
}
