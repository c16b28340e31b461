import type { Ask } from "@orthoblock/core";
import { roundUp } from "./arena.js";
import type { Columns, WasmOperation } from "./handles.js";
import type { PlacedAsk, Work } from "./machine.js";
import { partition } from "./partition.js";
import type { PlannedAsk, PlannedStep } from "./step.js";
import { Size } from "./table/layout.js";

/** Work that the kernels do in one fork and join, and one pass over memory. */
export class Pass {
  private readonly operations: WasmOperation[] = [];
  private readonly steps: PlannedStep[] = [];
  private readonly asks: Ask<Columns>[] = [];
  private readonly planned: PlacedAsk[] = [];
  private sumBytes: number = 0;

  constructor(public rows: number) {}

  get isEmpty(): boolean {
    return this.steps.length === 0;
  }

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

  /**
   * Nothing, if there is nothing to do.
   *
   * @param partRows - In place of the parts that suit the asks.
   */
  work(threads: number, partRows?: number): Work | undefined {
    const { rows, steps, planned: asks } = this;
    if (rows === 0 && asks.length === 0) return undefined;
    const { bounds, tileRows } = partition(rows, this.operations, this.asks, partRows);
    const partialBytes = roundUp(this.sumBytes, Size.CacheLine);
    const cost = rows * steps.reduce((total, step) => total + step.cost, 0);
    return { steps, asks, bounds, tileRows, partialBytes, cost, threads };
  }
}
