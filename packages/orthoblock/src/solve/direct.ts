import { InputError, type Preconditioner, type Space } from "@orthoblock/core";
import { cholesky, lu } from "@orthoblock/direct";
import type { ExactInverse } from "@orthoblock/direct/internal";
import {
  copyIn,
  fgmres,
  type LinearSystem,
  type Outcome,
  type Solver,
  type SolverOptions,
  type Steps,
} from "@orthoblock/krylov";
import { preconditionerNamed } from "@orthoblock/preconditioners";
import type { SolveOptions } from "./method-options.js";

const ID: string = "direct";
/** Exact factors need one iteration, and those in a lower precision a few. */
const REFINEMENT = { restart: 10 } as const;

/** The recipe whose factors `direct` refines: `lu`, unless the options name an exact one. */
export function factorizationFor({ preconditioner = lu, ranks }: SolveOptions): Preconditioner {
  if (ranks) {
    throw new InputError(
      `${ID} does not run on ranks; with another method, the preconditioner lu factors each rank's block`,
    );
  }
  const recipe =
    typeof preconditioner === "string" ? preconditionerNamed(preconditioner) : preconditioner;
  if ([lu.id, cholesky.id].includes((recipe as Preconditioner | null)?.id ?? ""))
    return recipe as Preconditioner;
  throw new InputError(
    `the preconditioner of ${ID} is its factorization, and must be lu or cholesky`,
  );
}

function* refined(space: Space, system: LinearSystem, options: SolverOptions): Steps<Outcome> {
  const { b, x, right, guessed } = system;
  // GMRES takes the columns one by one, while the factors are read once for many.
  if (right && b.cols > 1 && !guessed) {
    yield { operator: right, X: b, Y: x };
    const outcome = yield* fgmres.solve(space, { ...system, guessed: true }, options);
    if (outcome.relativeResidual <= 1) return outcome;
  }
  return yield* fgmres.solve(space, system, options);
}

/** How many pivots of the system's factors vanished. */
export function nullityOf(space: Space, { left, right = left }: LinearSystem): number {
  return ((right ? copyIn(right, space.arithmetic) : {}) as Partial<ExactInverse>).nullity ?? 0;
}

function causeOf(space: Space, system: LinearSystem): string {
  const nullity = nullityOf(space, system);
  if (!nullity) return "A is singular or too ill conditioned for this tolerance in this precision";
  const pivots = nullity === 1 ? "1 pivot vanished" : `${nullity} pivots vanished`;
  return `A is singular to working precision (${pivots}), and b is not in its range; lstsq finds the least residual`;
}

/** A sparse factorization, refined by flexible GMRES until the true residual meets the tolerance. */
export const direct: Solver = {
  id: ID,
  facts: { summary: "The factors of lu or cholesky, refined by GMRES" },
  defaults: REFINEMENT,
  *solve(space, system, options = {}): Steps<Outcome> {
    const outcome = yield* refined(space, system, { ...REFINEMENT, ...options });
    const fellShort = outcome.reason === "stagnation" || outcome.reason === "breakdown";
    return { ...(fellShort && { cause: causeOf(space, system) }), ...outcome, method: ID };
  },
};
