import type { Ask, Small } from "@orthoblock/core";
import { Code, Size } from "../assembly/layout.js";
import { roundUp } from "./arena.js";
import type { Columns, WasmOperation } from "./handles.js";
import { partition } from "./partition.js";

import { Program } from "./program.js";
import { runtime } from "./runtime.js";
import type { PlannedAsk, PlannedStep } from "./step.js";

/** Work that the kernels do in one fork and join, and one pass over memory. */
export class Pass {
  private readonly operations: WasmOperation[] = [];
  private readonly steps: PlannedStep[] = [];
  private readonly asks: Ask<Columns>[] = [];
  /** With each, its step's index and the range of its sums among a part's partials, in bytes. */
  private readonly planned: { plan: PlannedAsk; index: number; from: number; to: number }[] = [];
  private sumBytes: number = 0;

  constructor(
    private readonly rows: number,
    private readonly threads: number,
  ) {}

  perform(operation: WasmOperation, steps: readonly PlannedStep[]): void {
    this.operations.push(operation);
    this.steps.push(...steps);
  }

  ask(ask: Ask<Columns>, plan: PlannedAsk): void {
    const from = this.sumBytes;
    this.sumBytes += roundUp(8 * plan.sums, Size.Vector);
    this.asks.push(ask);
    this.planned.push({ plan, index: this.steps.length, from, to: this.sumBytes });
    this.steps.push(plan.sums > 0 ? { ...plan.step, first: from } : plan.step);
  }

  /** Returns the answers to the asks. */
  run(): Small[] {
    const { rows, steps } = this;
    if (steps.length === 0) return [];
    const { arena, kernels, pool } = runtime();
    const { bounds, tileRows } = partition(rows, this.operations, this.asks);
    const parts = bounds.length - 1;
    const partialBytes = roundUp(this.sumBytes, Size.CacheLine);
    const cost = rows * steps.reduce((total, step) => total + step.cost, 0);
    const threads = pool.threadsFor(cost, Math.min(this.threads, parts));

    const program = new Program(arena, { steps, bounds, tileRows, partialBytes, threads });
    try {
      pool.run(program);
      return this.planned.map(({ plan, index, from, to }) => {
        const sums = program.partials + from;
        const doubled = plan.step.code === Code.InnerDoubled;
        kernels.addPartials(sums, to - from, partialBytes, parts, doubled);
        return plan.answer(sums / 8, program.operandOf(index));
      });
    } finally {
      arena.free(program.region);
    }
  }
}
