// Brings A and its preconditioner into a space, in the precisions that the cycles need.
import { InputError, isCsr, type Space } from "@orthoblock/core";
import { inFieldOf, type LinearSystem, type Workspace } from "@orthoblock/krylov";
import { ZeroPivotError } from "@orthoblock/preconditioners";
import { checkFinite } from "../input/finite.js";
import { normOverRanks, spreadOf } from "../ranks.js";
import { auto } from "./auto.js";
import { frobeniusNorm } from "./frobenius-norm.js";
import { checkHermitian } from "./hermitian.js";
import { loadOperator } from "./operators.js";
import { loadPreconditioning, roundedTo } from "./preconditioning.js";
import { cyclePrecisionsOf, type Problem } from "./problem.js";

export interface LoadedOperators {
  readonly operators: Omit<LinearSystem, "b" | "x">;
  /** The name of what a recipe has made. */
  readonly preconditioner?: string;
  /** The problem as it will be solved. */
  readonly problem: Problem;
}

/** Whether the given matrices, on every rank, lie in the range of each cycle's precision. */
function fitsCycles(space: Space, problem: Problem): boolean {
  const { A, M } = problem;
  let fits = true;
  try {
    for (const matrix of "recipe" in M ? [A] : [A, M.left, M.right]) {
      if (typeof matrix !== "object") continue;
      for (const arithmetic of cyclePrecisionsOf(problem)) checkFinite(matrix, "A", arithmetic);
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    fits = false;
  }
  return !(spreadOf(space)?.vote(!fits) ?? !fits);
}

/** Where A or the preconditioner is out of the range of its cycles, `auto` runs in that of x. */
export function loadOperators(
  space: Space,
  problem: Problem,
  workspace: Workspace,
): LoadedOperators {
  const { A, settings, preconditionerPrecision: own } = problem;
  const product = loadOperator(space, A, "A");
  checkHermitian(space, problem, product);
  const spread = spreadOf(space);
  const load = (chosen: Problem): LoadedOperators => {
    const arithmetic = inFieldOf(space, own ?? cyclePrecisionsOf(chosen)[0]);
    const M = loadPreconditioning(space.withArithmetic(arithmetic), problem.M, A);
    const { name, left, right } = own ? roundedTo(arithmetic, M, space, workspace) : M;
    const known = typeof A !== "function" && {
      normOfA: normOverRanks(space, frobeniusNorm(A)),
      entries: isCsr(A) && !spread ? A : undefined,
    };
    const operators = { A: product, left, right, ...known };
    return { operators, preconditioner: name, problem: chosen };
  };
  if (problem.solver !== auto || !settings.cyclePrecision) return load(problem);
  try {
    if (fitsCycles(space, problem)) return load(problem);
  } catch (error) {
    // One rank cannot start again alone.
    if (spread || !(error instanceof ZeroPivotError && error.overflowedIn)) throw error;
  }
  return load({ ...problem, settings: { ...settings, cyclePrecision: undefined } });
}
