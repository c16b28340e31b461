// Brings A and its preconditioner into a space, in the precisions that the cycles need.
import { float64, InputError, isCsr, type Space } from "@orthoblock/core";
import { loadInScope, type Scope } from "@orthoblock/core/internal";
import { inFieldOf, type LinearSystem, type Workspace } from "@orthoblock/krylov";
import { ZeroPivotError } from "@orthoblock/preconditioners";
import { checkFinite } from "../input/finite.js";
import { normOverRanks, spreadOf } from "../ranks.js";
import { auto } from "./auto.js";
import { frobeniusNorm } from "./frobenius-norm.js";
import { checkHermitian } from "./hermitian.js";
import { checkSize, loadOperator } from "./operators.js";
import { type LoadedPreconditioning, loadPreconditioning, roundedTo } from "./preconditioning.js";
import { cyclePrecisionsOf, type Problem } from "./problem.js";

export interface LoadedOperators {
  readonly operators: Omit<LinearSystem, "b" | "x">;
  /** The name of what a recipe has made. */
  readonly preconditioner?: string;
  /** The problem as it will be solved. */
  readonly problem: Problem;
  /** Each has the memory of one of the two, which an update gives back. */
  readonly scopes: {
    readonly A: Scope;
    readonly M: Scope & { readonly loaded: LoadedPreconditioning };
  };
}

/** The preconditioner of the matrix before, and whether it may stay as it is. */
export interface Earlier {
  readonly M: LoadedOperators["scopes"]["M"];
  readonly keep: boolean;
}

/** Whether the given matrices, on every rank, lie in the range of each cycle's precision. */
function fitsCycles(space: Space, problem: Problem): boolean {
  const { A, M } = problem;
  let fits = true;
  try {
    for (const matrix of "recipe" in M ? [A, problem.preconditionerMatrix] : [A, M.left, M.right]) {
      if (typeof matrix !== "object") continue;
      for (const arithmetic of cyclePrecisionsOf(problem)) checkFinite(matrix, "A", arithmetic);
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    fits = false;
  }
  return !(spreadOf(space)?.vote(!fits) ?? !fits);
}

/** The earlier preconditioner, kept or refreshed, or else a new one. */
function preconditionerIn(
  space: Space,
  { A, M, preconditionerMatrix: P }: Problem,
  earlier?: Earlier,
): Earlier["M"] {
  const old = earlier?.M.space.arithmetic === space.arithmetic ? earlier : undefined;
  if (old?.keep) return old.M;
  if (P) {
    checkSize(space, P, "preconditionerMatrix");
    checkFinite(P, "preconditionerMatrix", float64);
  }
  if (old?.M.loaded.refresh?.(P ?? A)) return old.M;
  return loadInScope(space, (view) => loadPreconditioning(view, M, P ?? A));
}

/** Where A or the preconditioner is out of the range of its cycles, `auto` runs in that of x. */
function inRange<T>(space: Space, problem: Problem, load: (chosen: Problem) => T): T {
  const { solver, settings } = problem;
  if (solver !== auto || !settings.cyclePrecision) return load(problem);
  try {
    if (fitsCycles(space, problem)) return load(problem);
  } catch (error) {
    // One rank cannot start again alone.
    if (spreadOf(space) || !(error instanceof ZeroPivotError && error.overflowedIn)) throw error;
  }
  return load({ ...problem, settings: { ...settings, cyclePrecision: undefined } });
}

/** If it throws, it has given back what it loaded, and the earlier preconditioner is as it was. */
export function loadOperators(
  space: Space,
  problem: Problem,
  workspace: Workspace,
  earlier?: Earlier,
): LoadedOperators {
  const { A, preconditionerPrecision: own } = problem;
  const product = loadInScope(space, (view) => loadOperator(view, A, "A"));
  const load = (chosen: Problem): LoadedOperators => {
    const arithmetic = inFieldOf(space, own ?? cyclePrecisionsOf(chosen)[0]);
    const M = preconditionerIn(space.withArithmetic(arithmetic), problem, earlier);
    const { left, right } = own ? roundedTo(arithmetic, M.loaded, space, workspace) : M.loaded;
    const known = typeof A !== "function" && {
      normOfA: normOverRanks(space, frobeniusNorm(A)),
      entries: isCsr(A) && !spreadOf(space) ? A : undefined,
    };
    const operators = { A: product.loaded, spaceOfA: product.space, left, right, ...known };
    return { operators, preconditioner: M.loaded.name, problem: chosen, scopes: { A: product, M } };
  };
  try {
    if (!problem.isPlanned) checkHermitian(space, problem, product.loaded);
    return inRange(space, problem, load);
  } catch (error) {
    product.release();
    throw error;
  }
}
