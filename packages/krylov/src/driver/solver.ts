import type { Method, Space } from "@orthoblock/core";
import type { Indefinite } from "../judge/judge.js";
import type { Outcome } from "./outcome.js";
import type { SolverOptions } from "./settings.js";
import type { Steps } from "./steps.js";
import type { LinearSystem } from "./system.js";

/** A way to solve linear systems. `Own` are the options that it adds to the common ones, and `Ends` the reasons. */
export interface Solver<Own = unknown, Ends extends Indefinite = never> extends Method {
  /** The options that it takes besides the driver's, so that others can be refused. */
  readonly takes?: readonly string[];
  /** False for a short recurrence, which keeps no basis and takes no option of the restart policy. */
  readonly restarts?: boolean;
  /** Whether it needs a Hermitian A, and a preconditioner that is Hermitian and definite. */
  readonly hermitian?: boolean;
  readonly defaults?: SolverOptions<Own>;
  /**
   * Leaves in `system.x` the iterate with the least true residual, the initial one included.
   *
   * @example
   * const outcome = perform(gmres.solve(space, { A, b, x }, { restart: 50 }));
   */
  solve(space: Space, system: LinearSystem, options?: SolverOptions<Own>): Steps<Outcome<Ends>>;
}
