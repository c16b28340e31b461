import { type Block, InputError, lookUp } from "@orthoblock/core";
import { arnoldiCycle } from "../arnoldi/arnoldi-cycle.js";
import type { Condition } from "../arnoldi/least-squares.js";
import type { Cycle, CycleResult, CycleTask } from "../driver/cycle.js";
import type { SolverSettings } from "../driver/settings.js";
import type { Steps } from "../driver/steps.js";
import type { LinearSystem } from "../driver/system.js";
import { type HessenbergKind, SketchedHessenberg } from "../randomized/sketched-hessenberg.js";
import { type Basis, bases, scaledNewton } from "./bases.js";
import { type KernelOptions, kernelFor } from "./kernel.js";
import { SStepArnoldi } from "./s-step-arnoldi.js";
import { StepPlan } from "./step-plan.js";

export interface SStepOptions extends KernelOptions {
  /** The polynomials that make a block; `scaled-newton` by default. */
  readonly polynomial?: string | Basis;
  /** @deprecated Use `polynomial`. */
  readonly basis?: string | Basis;
  readonly adaptive: boolean;
  readonly conditionLimit: number;
  /** How many Ritz values the basis is made from. */
  readonly ritzValues: number;
  /** Whether each cycle finds its own, in place of those of the first. */
  readonly freshShifts: boolean;
  readonly hessenberg: HessenbergKind;
}

export type SStepSettings = SolverSettings & Partial<SStepOptions>;

function basisOf(choice: string | Basis = scaledNewton): Basis {
  if (typeof choice === "string") return lookUp("basis", choice, bases);
  if (typeof choice.recurrence === "function") return choice;
  throw new InputError("the basis of an s-step method must be an id or a polynomial basis");
}

/** Starts the process of each cycle of one solve. The cycles share Ritz values and the step. */
export function sStepProcesses(
  settings: SStepSettings,
  system: LinearSystem,
): (task: CycleTask, V: Block) => SStepArnoldi {
  const options = {
    adaptive: true,
    ...settings,
    basis: basisOf(settings.basis ?? settings.polynomial),
  };
  const powersOf = kernelFor(system, settings);
  let plan: StepPlan | undefined;
  return (task, V) => {
    const { space } = task;
    // In another precision the operator has another scale, and so other Ritz values.
    if (plan?.arithmetic !== space.arithmetic || settings.freshShifts) {
      plan = new StepPlan(space.arithmetic, options, Math.min(settings.restart, space.rows));
    }
    plan.restarted();
    return new SStepArnoldi(space, powersOf(task), V, task.settings, plan, task.startNorms?.[0]);
  };
}

/** The Arnoldi cycle on an s-step process. Its result has the steps that it took. */
export function sStepCycle(
  settings: SStepSettings,
  system: LinearSystem,
  condition?: Condition,
): Cycle {
  const { hessenberg = "implicit" } = settings;
  const start = sStepProcesses(settings, system);
  let steps: readonly number[] = [];
  const cycle = arnoldiCycle({
    condition,
    process(task, V) {
      const process = start(task, V);
      steps = process.steps;
      return hessenberg === "implicit"
        ? process
        : new SketchedHessenberg(task, V, process, hessenberg);
    },
  });
  return function* (task): Steps<CycleResult> {
    return { ...(yield* cycle(task)), steps };
  };
}
