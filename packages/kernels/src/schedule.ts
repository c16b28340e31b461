import type { Ask, Small } from "@orthoblock/core";
import type { Columns, WasmOperation } from "./handles.js";
import type { Machine } from "./machine.js";
import { partRowsFor } from "./partition.js";
import { Pass } from "./pass.js";
import { answerInTiles, performInTiles } from "./plain-path.js";
import { planAsk } from "./plan-ask.js";
import { planOperation } from "./plan-operation.js";
import { Wavefront } from "./wavefront.js";

// Where the fronts of two threads meet, one thread finishes alone. So a front may cover only a share of
// the rows: a larger one for products, which are cheap and save reading A, and a small one for sums.
const DEEPEST_FOR_PRODUCTS: number = 1 / 6;
const DEEPEST_FOR_ASKS: number = 1 / 24;

/** Runs a queue in as few passes of the kernels as it can, and what has no kernel in between. */
export function runQueue(
  machine: Machine,
  rows: number,
  threads: number,
  operations: readonly WasmOperation[],
  asks: readonly Ask<Columns>[],
): Small[] {
  let pass = new Pass(machine, rows, threads);
  let front = new Wavefront();
  const endPass = (): void => {
    pass.run();
    pass = new Pass(machine, rows, threads);
    front = new Wavefront();
  };
  for (const operation of operations) {
    const steps = planOperation(operation);
    if (!steps) {
      endPass();
      performInTiles(operation);
      continue;
    }
    const [{ bandwidth: reads = 0 }] = steps;
    const lag = front.lagOf(operation, reads);
    if (lag > 0 && front.depth(partRowsFor(rows, []), lag) > DEEPEST_FOR_PRODUCTS * rows) endPass();
    const bandwidth = front.lagOf(operation, reads);
    if (bandwidth !== reads) steps[0] = { ...steps[0], bandwidth };
    front.add(operation, reads);
    pass.perform(operation, steps);
  }
  if (asks.length > 0 && front.depth(partRowsFor(rows, asks)) > DEEPEST_FOR_ASKS * rows) endPass();

  const plans = asks.map(planAsk);
  for (const [k, plan] of plans.entries()) if (plan) pass.ask(asks[k], plan);
  const answers = pass.run();
  let next = 0;
  return asks.map((ask, k) => (plans[k] ? answers[next++] : answerInTiles(ask)));
}
