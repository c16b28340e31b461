import { InputError } from "../errors.js";
import type { Small } from "../small/small.js";
import type { Ask } from "./asks.js";
import type { Block } from "./block.js";
import type { ChainedOperation, Engine } from "./engine.js";
import { runInPasses } from "./passes.js";
import type { Holdings } from "./scope.js";

/** Bounds the memory that queued operands hold. */
const MOST_OPERANDS: number = 64;
/** A multigrid cycle fits. */
const LONGEST_QUEUE: number = 250;

/** The count of a problem's global reductions. */
export class Tally {
  reductions: number = 0;

  constructor(private readonly onReduction?: (reductions: number) => void) {}

  count(): void {
    this.reductions++;
    this.onReduction?.(this.reductions);
  }
}

function checkRows(rows: number): void {
  if (Number.isInteger(rows) && rows >= 0) return;
  throw new InputError(`a space needs a whole number of rows, got ${rows}`);
}

/**
 * The operations that wait for an engine. The views and siblings of one space share it, and it owns
 * their blocks.
 */
export class Queue<Handle, Sparse> {
  /** What to do at the close, for those who keep memory of their own. */
  readonly holdings: Holdings = new Map();
  private waiting: ChainedOperation<Handle, Sparse>[] = [];
  private operands: number = 0;
  private closed: boolean = false;
  /** The engines of the other heights. */
  private siblings?: Map<number, Engine<Handle, Sparse>>;

  constructor(
    readonly engine: Engine<Handle, Sparse>,
    readonly tally: Tally,
  ) {
    checkRows(engine.rows);
  }

  /** The engine that holds the blocks of this height. */
  engineFor(rows: number): Engine<Handle, Sparse> {
    if (rows === this.engine.rows) return this.engine;
    checkRows(rows);
    this.siblings ??= new Map();
    const engine = this.siblings.get(rows) ?? this.engine.withRows(rows);
    this.siblings.set(rows, engine);
    return engine;
  }

  add(operation: ChainedOperation<Handle, Sparse>): void {
    if (operation.Y.cols === 0) return;
    if (this.operands >= MOST_OPERANDS || this.waiting.length >= LONGEST_QUEUE) this.flush();
    if ("M" in operation) this.operands++;
    this.waiting.push(operation);
  }

  run(asks: readonly Ask<Handle>[]): Small[] {
    const { engine, waiting } = this;
    // First, so that an error discards them.
    this.waiting = [];
    this.operands = 0;
    const answers =
      engine.runChain?.(waiting, asks) ??
      runInPasses((rows) => this.engineFor(rows), waiting, asks);
    for (const answer of answers) answer.kernels = engine.dense;
    return answers;
  }

  flush(): void {
    if (this.waiting.length > 0) this.run([]);
  }

  /** Runs the queue, which may still use them, and frees these, the latest first. */
  giveBack(holdings: Holdings): void {
    if (holdings.size === 0) return;
    this.flush();
    const releases = [...holdings.values()].reverse();
    holdings.clear();
    for (const release of releases) release();
  }

  close(): void {
    this.waiting = [];
    this.giveBack(this.holdings);
    this.closed = true;
    this.engine.close();
    for (const engine of this.siblings?.values() ?? []) engine.close();
  }

  checkOpen(): void {
    if (this.closed) throw new InputError("the space is closed");
  }

  own(X: Block, rows: number): Block<Handle> {
    this.checkOpen();
    if (X.storage.owner === this && X.rows === rows) return X as Block<Handle>;
    if (X.storage.owner !== this) {
      throw new InputError("the block was released, or belongs to another space");
    }
    throw new InputError(`expected a block of ${rows} rows, got one of ${X.rows}`);
  }
}
