import type { Ask, Small } from "@orthoblock/core";
import type { Columns, WasmOperation } from "./handles.js";
import type { Machine } from "./machine.js";
import { USUAL_PARTS } from "./partition.js";
import { Pass } from "./pass.js";
import { answerInTiles, performInTiles } from "./plain-path.js";
import { planAsk } from "./plan-ask.js";
import { planOperation } from "./plan-operation.js";

/**
 * A sparse product trails the steps before it by its bandwidth. If the products of a pass trailed by
 * more parts than this, the rows would leave the cache, and one thread would finish alone.
 */
const MOST_TRAILING_PARTS: number = 4;

/** Runs a queue in as few passes of the kernels as it can, and what has no kernel in between. */
export function runQueue(
  machine: Machine,
  rows: number,
  threads: number,
  operations: readonly WasmOperation[],
  asks: readonly Ask<Columns>[],
): Small[] {
  let pass = new Pass(machine, rows, threads);
  let trailing: number | undefined;
  const endPass = (): void => {
    pass.run();
    pass = new Pass(machine, rows, threads);
    trailing = undefined;
  };
  for (const operation of operations) {
    const steps = planOperation(operation);
    if (!steps) {
      endPass();
      performInTiles(operation);
      continue;
    }
    const reach = Math.ceil(((steps[0].bandwidth ?? 0) * USUAL_PARTS) / rows);
    if (trailing !== undefined && trailing + reach > MOST_TRAILING_PARTS) endPass();
    trailing = trailing === undefined ? 0 : trailing + reach;
    pass.perform(operation, steps);
  }

  const plans = asks.map(planAsk);
  for (const [k, plan] of plans.entries()) if (plan) pass.ask(asks[k], plan);
  const answers = pass.run();
  let next = 0;
  return asks.map((ask, k) => (plans[k] ? answers[next++] : answerInTiles(ask)));
}
