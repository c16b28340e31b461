import { InputError } from "../errors.js";
import type { Small } from "../small/small.js";
import type { Ask } from "./asks.js";
import type { Block } from "./block.js";
import type { Engine, Operation } from "./engine.js";

/** Bounds the memory that queued operands hold. */
const LONGEST_QUEUE: number = 64;

/** The count of a problem's global reductions. */
export class Tally {
  reductions: number = 0;

  constructor(private readonly onReduction?: (reductions: number) => void) {}

  count(): void {
    this.reductions++;
    this.onReduction?.(this.reductions);
  }
}

/** The operations that wait for an engine. The views of one space share it, and it owns their blocks. */
export class Queue<Handle, Sparse> {
  private waiting: Operation<Handle, Sparse>[] = [];
  private closed: boolean = false;

  constructor(
    readonly engine: Engine<Handle, Sparse>,
    readonly tally: Tally,
  ) {
    if (!(Number.isInteger(engine.rows) && engine.rows >= 0)) {
      throw new InputError(`a space needs a whole number of rows, got ${engine.rows}`);
    }
  }

  add(operation: Operation<Handle, Sparse>): void {
    if (operation.Y.cols === 0) return;
    // A product reads other rows than its own, so those must be neither behind nor ahead.
    const head = this.waiting[0];
    const crossesRows =
      operation.kind === "sparseProduct" ||
      (head?.kind === "sparseProduct" && head.X.overlaps(operation.Y));
    if ((crossesRows && !this.engine.chainsProducts) || this.waiting.length >= LONGEST_QUEUE)
      this.flush();
    this.waiting.push(operation);
  }

  run(asks: readonly Ask<Handle>[]): Small[] {
    const operations = this.waiting;
    this.waiting = []; // First, so that an error discards them.
    const answers = this.engine.run(operations, asks);
    for (const answer of answers) answer.kernels = this.engine.dense;
    return answers;
  }

  runAlone(operation: Operation<Handle, Sparse>): void {
    this.flush();
    this.engine.run([operation], []);
  }

  flush(): void {
    if (this.waiting.length > 0) this.run([]);
  }

  close(): void {
    this.waiting = [];
    this.closed = true;
    this.engine.close();
  }

  checkOpen(): void {
    if (this.closed) throw new InputError("the space is closed");
  }

  own(X: Block): Block<Handle> {
    this.checkOpen();
    if (X.storage.owner === this) return X as Block<Handle>;
    throw new InputError("the block was released, or belongs to another space");
  }
}
