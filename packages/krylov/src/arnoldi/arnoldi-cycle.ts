import type { Block } from "@orthoblock/core";
import { setProduct } from "../driver/columns.js";
import type { Cycle, CycleResult, CycleTask } from "../driver/cycle.js";
import type { Steps } from "../driver/steps.js";
import { Arnoldi, type ArnoldiProcess } from "./arnoldi.js";
import type { Condition } from "./least-squares.js";
import { type Projected, solveProjected } from "./project.js";

/** @internal */
export interface ArnoldiParts {
  /** Fills the basis `V`, whose first column is the start vector. By default one vector at a time. */
  readonly process?: (task: CycleTask, V: Block) => ArnoldiProcess;
  /** That of GMRES by default. */
  readonly condition?: Condition;
}

export function plainArnoldi({ space, operator, settings }: CycleTask, V: Block): ArnoldiProcess {
  return new Arnoldi(space, operator.apply, V, settings);
}

/** Lets `cycle` go on from the implicit residual V·(C − Hy), which costs no product with A. */
export function resumable(result: Projected, V: Block, cycle: Cycle): CycleResult {
  const { solution } = result;
  if (!solution) return result;
  return {
    ...result,
    resume: (scale) => (task) => {
      const s = solution.residual();
      setProduct(task.space, task.start, V.slice(0, s.rows), s.scaled(s.arithmetic.from(scale)));
      return cycle(task);
    },
  };
}

/** The cycle that projects on the basis of an Arnoldi process. It stores `length` + 1 vectors. */
export function arnoldiCycle({ process = plainArnoldi, condition }: ArnoldiParts = {}): Cycle {
  return function* cycle(task): Steps<CycleResult> {
    const V = task.columns("basis", task.length + 1);
    task.space.copy(V.column(0), task.start);
    return resumable(yield* solveProjected(task, process(task, V), V, { condition }), V, cycle);
  };
}
