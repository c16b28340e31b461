import type { Ask, Block, Small } from "@orthoblock/core";
import type { Region } from "./arena.js";
import type { ArenaSparse, Columns, WasmOperation } from "./handles.js";
import type { Machine, Work } from "./machine.js";
import { partRowsFor } from "./partition.js";
import { Pass } from "./pass.js";
import { answerInTiles, performInTiles } from "./plain-path.js";
import { planAdjoint } from "./plan-adjoint.js";
import { planAsk } from "./plan-ask.js";
import { planOperation } from "./plan-operation.js";
import { Wavefront } from "./wavefront.js";

// Where the fronts of two threads meet, one thread finishes alone. So a front may cover only a share of
// the rows: a larger one for products, which are cheap and save reading A, and a small one for sums.
const DEEPEST_FOR_PRODUCTS: number = 1 / 6;
const DEEPEST_FOR_ASKS: number = 1 / 24;

/** Cuts a queue into as few passes as it can, and gives them to the machine together. */
class Schedule {
  private ready: Work[] = [];
  private pass: Pass = new Pass(0);
  private front: Wavefront = new Wavefront();
  private readonly borrowed: Region[] = [];

  constructor(
    private readonly machine: Machine,
    private readonly threads: number,
  ) {}

  add(operation: WasmOperation): void {
    if (operation.kind === "sparseAdjoint" && "region" in operation.A) {
      this.addAdjoint(operation, operation.A);
      return;
    }
    const steps = planOperation(operation);
    if (!steps) {
      this.run();
      performInTiles(operation);
      return;
    }
    const { rows } = operation.Y;
    const isAlone = operation.kind === "sparseSolve" || operation.kind === "multiplyLeaves";
    const [{ bandwidth: reads = 0 }] = steps;
    const lag = this.front.lagOf(operation, reads);
    const trails = this.machine.chainsProducts ? DEEPEST_FOR_PRODUCTS * rows : 0;
    const isTooDeep = lag > 0 && this.front.depth(partRowsFor(rows, []), lag) > trails;
    if (isAlone || isTooDeep || rows !== this.pass.rows) this.startPass(rows);
    const bandwidth = this.front.lagOf(operation, reads);
    if (bandwidth !== reads) steps[0] = { ...steps[0], bandwidth };
    this.front.add(operation, reads);
    this.pass.perform(operation, steps);
    if (isAlone) this.startPass(rows);
  }

  answer(asks: readonly Ask<Columns>[]): Small[] {
    const rows = asks[0]?.X.rows ?? this.pass.rows;
    const depth = asks.length > 0 ? this.front.depth(partRowsFor(rows, asks)) : 0;
    if (rows !== this.pass.rows || depth > DEEPEST_FOR_ASKS * rows) this.startPass(rows);
    const plans = asks.map(planAsk);
    for (const [k, plan] of plans.entries()) if (plan) this.pass.ask(asks[k], plan);
    const answers = this.run();
    let next = 0;
    return asks.map((ask, k) => (plans[k] ? answers[next++] : answerInTiles(ask)));
  }

  release(): void {
    for (const region of this.borrowed) this.machine.free(region);
  }

  private addAdjoint(operation: WasmOperation & { X: Block<Columns> }, A: ArenaSparse): void {
    const { X, Y } = operation;
    const { scatter, partRows, sum } = planAdjoint(A, X, Y, (bytes) => {
      this.borrowed.push(this.machine.allocate(bytes, "the sums of an adjoint product"));
      return this.borrowed[this.borrowed.length - 1].address;
    });
    // Its parts are too few for a front to move through them.
    if (X.rows !== this.pass.rows || this.front.depth(partRows) > 0) this.startPass(X.rows);
    this.pass.perform(operation, [scatter]);
    this.startPass(Y.rows, partRows);
    this.front.add(operation, 0);
    this.pass.perform(operation, sum);
  }

  /** @param partRows - Of the pass that ends. */
  private startPass(rows: number, partRows?: number): void {
    if (this.pass.isEmpty) {
      this.pass.rows = rows;
      return;
    }
    const work = this.pass.work(this.threads, partRows);
    if (work) this.ready.push(work);
    this.pass = new Pass(rows);
    this.front = new Wavefront();
  }

  /** Runs all that is planned, and returns the answers of the last pass. */
  private run(): Small[] {
    this.startPass(0);
    const { machine, ready } = this;
    this.ready = [];
    if (ready.length === 0) return [];
    return machine.runAll ? machine.runAll(ready) : ready.flatMap((work) => machine.run(work));
  }
}

/** Runs a queue on the kernels, and what has no kernel in between. */
export function runQueue(
  machine: Machine,
  threads: number,
  operations: readonly WasmOperation[],
  asks: readonly Ask<Columns>[],
): Small[] {
  const schedule = new Schedule(machine, threads);
  try {
    for (const operation of operations) schedule.add(operation);
    return schedule.answer(asks);
  } finally {
    schedule.release();
  }
}
