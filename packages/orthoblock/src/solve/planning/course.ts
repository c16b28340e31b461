import { InputError, MemoryError, type Space } from "@orthoblock/core";
import { lu } from "@orthoblock/direct";
import { canFactor } from "@orthoblock/direct/internal";
import { hasKernels } from "@orthoblock/kernels";
import {
  continued,
  type LinearSystem,
  type Outcome,
  type SolverOptions,
  type Steps,
} from "@orthoblock/krylov";
import { defaultRtol } from "@orthoblock/krylov/internal";
import { direct, nullityOf } from "../direct.js";
import type { OperatorFunction } from "../function-operator.js";
import type { LoadedOperators } from "../loaded-operators.js";
import type { Problem } from "../problem.js";
import { type Plan, type Plans, plansFor } from "./plans.js";
import { Watch } from "./watch.js";

/** One plan that the default solver ran. */
export interface Attempt {
  readonly method: string;
  readonly preconditioner: string;
  readonly why: string;
  readonly iterations: number;
  /** The set-up is 0 in a solver's later solves. */
  readonly seconds: { readonly setUp: number; readonly iteration: number };
}

/** Brings a problem into the space in place of the one before, and may keep or refresh its M. */
export type Load = (problem: Problem, keep?: boolean) => LoadedOperators;

/** With any other option the caller has shaped the solve. */
const NEUTRAL_OPTIONS: readonly string[] = [
  ...["rtol", "atol", "maxIterations", "x0", "seed", "onIteration"],
  ...["backend", "threads", "precision", "onReduction"],
];
/** A plan that was chosen for an earlier matrix is always watched. */
const TOLERABLE_AFTER_UPDATE: number = 100;
/** At a backward error of this many roundoffs no plan could do better. */
const ROUNDOFFS: number = 4;

export function isPlanned(space: Space, { A, options }: Problem): boolean {
  const isNeutral = Object.entries(options).every(
    ([name, value]) => value === undefined || NEUTRAL_OPTIONS.includes(name),
  );
  return isNeutral && typeof A !== "function" && hasKernels(space.arithmetic) && canFactor(space);
}

function secondsSince(start: number): number {
  return (performance.now() - start) / 1000;
}

/** The way of the default solver through its plans. A solver that is used again goes on from where it is. */
export class Course {
  private plans: Plans;
  private plan?: Plan;
  private loaded!: LoadedOperators;
  private setUpSeconds: number = 0;

  constructor(
    private readonly space: Space,
    private problem: Problem,
    private readonly load: Load,
  ) {
    this.plans = this.plansOf(problem);
    this.advance(0);
  }

  /** Stays with the plan that has served, if that takes the new matrix. */
  update(problem: Problem, keep: boolean): void {
    const [start, plan] = [performance.now(), this.plan as Plan];
    // The analysis was that of the old pattern.
    const recipe = plan.solver === direct ? lu : plan.recipe;
    const same = { ...plan, recipe, tolerable: plan.tolerable ?? TOLERABLE_AFTER_UPDATE };
    const plans = this.plansOf(problem);
    if (this.tries(problem, same, keep)) this.setUpSeconds += secondsSince(start);
    else this.advance(0, problem, plans);
    // Only now, so that a refused matrix leaves the course as it was.
    [this.problem, this.plans] = [problem, plans];
  }

  *solve(
    columns: Pick<LinearSystem, "b" | "x" | "guessed">,
    options: SolverOptions,
  ): Steps<Outcome & { readonly attempts: Attempt[] }> {
    const { space } = this;
    const { rtol = defaultRtol(space.arithmetic) } = options;
    const attempts: Attempt[] = [];
    // Exact factors tell best why a system has no solution.
    let cause: string | undefined;
    for (let outcome: Outcome | undefined; ; ) {
      const { solver, why, tolerable = Number.POSITIVE_INFINITY } = this.plan as Plan;
      const { operators, preconditioner = "none" } = this.loaded;
      const [start, before] = [performance.now(), outcome?.iterations ?? 0];
      const watch = new Watch(rtol, tolerable, options.onIteration);
      const system = { ...operators, ...columns };
      const settings = { ...options, onIteration: watch.onIteration };
      const { x, guessed } = columns;
      const earlier = solver === direct && nullityOf(space, system) > 0 && space.allocate(x.cols);
      if (earlier && (outcome || guessed)) space.copy(earlier, x);
      else if (earlier) space.clear(earlier);
      outcome = yield* outcome
        ? continued(outcome, solver, space, system, settings)
        : solver.solve(space, system, settings);
      const seconds = { setUp: this.setUpSeconds, iteration: secondsSince(start) };
      const iterations = outcome.iterations - before;
      attempts.push({ method: solver.id, preconditioner, why, iterations, seconds });
      this.setUpSeconds = 0;

      const { reason, backwardError } = outcome;
      // Without a solution, singular factors lower the residual a little by an x of no meaning.
      const isAtRounding = !earlier && backwardError <= ROUNDOFFS * space.arithmetic.unitRoundoff;
      const isFinal = reason === "stopped" ? watch.isStoppedByCaller : isAtRounding;
      const isOver = reason === "converged" || reason === "iteration-limit" || isFinal;
      if (solver === direct) cause = outcome.cause;
      const goesOn = !isOver && this.advance(watch.iterationsLeft);
      if (earlier && goesOn) space.copy(x, earlier);
      if (earlier) space.release(earlier);
      if (goesOn) continue;
      return { ...outcome, ...(cause && reason !== "converged" && { cause }), attempts };
    }
  }

  private plansOf({ A }: Problem): Plans {
    return plansFor(this.space, A as Exclude<Problem["A"], OperatorFunction>);
  }

  /** Loads the next plan that can be built, and says whether there was one. */
  private advance(
    left: number,
    problem: Problem = this.problem,
    plans: Plans = this.plans,
  ): boolean {
    const start = performance.now();
    for (let next = plans.next(left); !next.done; next = plans.next(Number.NaN)) {
      if (!this.tries(problem, next.value)) continue;
      this.setUpSeconds += secondsSince(start);
      return true;
    }
    return false;
  }

  private tries(problem: Problem, plan: Plan, keep?: boolean): boolean {
    const { solver, recipe } = plan;
    try {
      const M: Problem["M"] = recipe ? { recipe, side: "right" } : {};
      this.loaded = this.load({ ...problem, solver, M, isPlanned: true }, keep);
      this.plan = plan;
      return true;
    } catch (error) {
      // Without a preconditioner, the fault is that of A itself.
      if (recipe && (error instanceof InputError || error instanceof MemoryError)) return false;
      throw error;
    }
  }
}
