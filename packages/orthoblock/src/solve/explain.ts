import type { Indefinite, Outcome } from "@orthoblock/krylov";

const EXPLANATIONS: Readonly<
  Record<Outcome<Indefinite>["reason"], readonly [what: string, advice?: string]>
> = {
  converged: ["converged"],
  stopped: ["stopped by the callback"],
  "iteration-limit": [
    "reached the iteration limit",
    "try a preconditioner, a longer restart or more iterations",
  ],
  stagnation: [
    "stagnated",
    "try a preconditioner or a longer restart, or a looser rtol if the residual is near the roundoff",
  ],
  breakdown: [
    "broke down",
    "the matrix or the preconditioner is singular to working precision, or the method is unstable on it; lstsq handles singular matrices",
  ],
  "non-finite": [
    "met a NaN or an infinity",
    "check what the operator and the preconditioner return, and their scale",
  ],
  "indefinite-matrix": [
    "found that A is not positive definite",
    "minres takes an indefinite matrix",
  ],
  "indefinite-preconditioner": [
    "found that the preconditioner is not positive definite",
    "try jacobi or ic0, or gmres, which takes any preconditioner",
  ],
};

/** One line on how a solve ended, and what to try if it fell short. */
export function explain(
  outcome: Pick<
    Outcome<Indefinite>,
    "reason" | "iterations" | "relativeResidual" | "limitedBy" | "cause"
  >,
  restarts: boolean = true,
): string {
  const { reason, iterations, relativeResidual, limitedBy, cause } = outcome;
  const [what, usual] = EXPLANATIONS[reason];
  const advice = limitedBy
    ? `cycles in ${limitedBy} cannot make progress on this system; try method gmres, or a preconditioner`
    : restarts
      ? usual
      : usual?.replace(/(,| or) a longer restart/, "");
  const count = `${iterations} iteration${iterations === 1 ? "" : "s"}`;
  const state = `${what} after ${count}, at a relative residual of ${relativeResidual.toExponential(2)}`;
  return advice ? `${state}; ${cause ?? advice}` : state;
}
