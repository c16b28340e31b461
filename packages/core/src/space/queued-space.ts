import type { Arithmetic } from "../arithmetic/arithmetic.js";
import { InputError } from "../errors.js";
import { type CsrLike, type DenseMatrix, type FloatArray, partsOf } from "../matrix.js";
import type { Small } from "../small/small.js";
import { type Ask, type LeafBounds, stackBounds } from "./asks.js";
import { Block } from "./block.js";
import { checkApart, checkLeaves, checkRowRange, checkShape } from "./checks.js";
import type { Engine, Operation } from "./engine.js";
import type { Operator, Space, SparseTriangle } from "./space.js";

/** What every space takes. */
export interface SpaceOptions {
  /** Float64 by default. */
  readonly arithmetic?: Arithmetic;
  /** Called after each reduction with their number so far. */
  readonly onReduction?: (reductions: number) => void;
}

/** Bounds the memory that queued operands hold. */
const LONGEST_QUEUE: number = 64;

/** The part that all spaces share: it checks arguments, queues operations and counts reductions. */
export class QueuedSpace<Handle, Sparse> implements Space {
  readonly rows: number;
  readonly arithmetic: Arithmetic;
  readonly backend: string;
  reductions: number = 0;
  private queue: Operation<Handle, Sparse>[] = [];
  private closed: boolean = false;

  constructor(
    private readonly engine: Engine<Handle, Sparse>,
    private readonly onReduction?: (reductions: number) => void,
  ) {
    this.rows = engine.rows;
    this.arithmetic = engine.arithmetic;
    this.backend = engine.backend;
    if (!(Number.isInteger(this.rows) && this.rows >= 0)) {
      throw new InputError(`a space needs a whole number of rows, got ${this.rows}`);
    }
  }

  allocate(cols: number): Block {
    this.checkOpen();
    if (!(Number.isInteger(cols) && cols >= 0)) {
      throw new InputError(`allocate needs a whole number of columns, got ${cols}`);
    }
    return this.adopt(this.engine.allocate(cols), cols);
  }

  /** A block over columns that the engine can address, whoever allocated them. */
  adopt(handle: Handle, cols: number): Block {
    return new Block({ owner: this, handle }, this.rows, 0, cols);
  }

  release(X: Block): void {
    const { storage } = this.own(X);
    this.flush();
    storage.owner = undefined;
    this.engine.free(storage.handle);
  }

  close(): void {
    this.queue = [];
    this.closed = true;
    this.engine.close();
  }

  withLocal<T>(rows: number, work: (local: Space) => T): T {
    const local = new QueuedSpace(this.engine.withRows(rows));
    try {
      return work(local);
    } finally {
      local.close();
    }
  }

  reduce<const Asks extends readonly Ask[]>(...asks: Asks): { -readonly [K in keyof Asks]: Small } {
    for (const ask of asks) {
      this.own(ask.X);
      if (ask.kind === "inner") this.own(ask.Y);
      if (ask.kind === "rows") checkRowRange("rowsOf", ask.from, ask.to, this.rows);
      if (ask.kind === "leafFactors") {
        if (asks.length > 1) throw new InputError("leafFactors must be a reduction's only ask");
        checkLeaves("leafFactors", ask.bounds, this.rows);
        this.flush();
      }
    }
    const answers = this.run(asks as readonly Ask<Handle>[]);
    this.reductions++;
    this.onReduction?.(this.reductions);
    return answers as { -readonly [K in keyof Asks]: Small };
  }

  clear(Y: Block): void {
    this.enqueue({ kind: "clear", Y: this.own(Y) });
  }

  copy(Y: Block, X: Block): void {
    checkShape("copy", X, this.rows, Y.cols);
    checkApart("copy", Y, X);
    this.enqueue({ kind: "copy", Y: this.own(Y), X: this.own(X) });
  }

  scale(Y: Block, factors: Small): void {
    this.enqueue({ kind: "scale", Y: this.own(Y), M: this.operand("scale", factors, 1, Y.cols) });
  }

  subtractProduct(Y: Block, Q: Block, C: Small): void {
    checkApart("subtractProduct", Y, Q);
    const M = this.operand("subtractProduct", C, Q.cols, Y.cols);
    this.enqueue({ kind: "subtractProduct", Y: this.own(Y), X: this.own(Q), M });
  }

  solveRight(Y: Block, R: Small): void {
    const M = this.operand("solveRight", R, Y.cols, Y.cols);
    this.enqueue({ kind: "solveRight", Y: this.own(Y), M });
  }

  multiplyRight(Y: Block, C: Small): void {
    const M = this.operand("multiplyRight", C, Y.cols, Y.cols);
    this.enqueue({ kind: "multiplyRight", Y: this.own(Y), M });
  }

  multiplyLeaves(Y: Block, bounds: LeafBounds, C: Small): void {
    checkLeaves("multiplyLeaves", bounds, this.rows);
    const height = stackBounds(bounds, Y.cols)[bounds.length - 1];
    const M = this.operand("multiplyLeaves", C, height, Y.cols);
    this.runAlone({ kind: "multiplyLeaves", Y: this.own(Y), bounds, M });
  }

  setRows(Y: Block, from: number, M: Small): void {
    checkRowRange("setRows", from, from + M.rows, this.rows);
    const rows = this.operand("setRows", M, M.rows, Y.cols);
    this.enqueue({ kind: "setRows", Y: this.own(Y), from, M: rows });
  }

  sparseProduct(matrix: CsrLike): Operator {
    const A = this.load(matrix, matrix);
    return {
      apply: (X, Y): void => {
        checkShape("apply", X, this.rows, Y.cols);
        checkApart("apply", Y, X);
        this.flush(); // Each row of Y reads all of X.
        this.enqueue({ kind: "sparseProduct", Y: this.own(Y), X: this.own(X), A });
      },
    };
  }

  sparseSolve(triangle: SparseTriangle): Operator {
    const A = this.load(triangle, triangle.strict);
    return {
      apply: (X, Y): void => {
        checkShape("apply", X, this.rows, Y.cols);
        if (!X.equals(Y)) checkApart("apply", Y, X);
        this.runAlone({ kind: "sparseSolve", Y: this.own(Y), X: this.own(X), A });
      },
    };
  }

  write(Y: Block, source: DenseMatrix<ArrayLike<number>>): void {
    this.checkField(source);
    this.checkLength("write", Y, source.data.length / partsOf(source.field));
    this.flush();
    this.engine.write(this.own(Y), source);
  }

  read(X: Block, into: FloatArray): void {
    this.checkLength("read", X, into.length / partsOf(this.arithmetic.field));
    this.flush();
    this.engine.read(this.own(X), into);
  }

  flush(): void {
    if (this.queue.length > 0) this.run([]);
  }

  private run(asks: readonly Ask<Handle>[]): Small[] {
    const operations = this.queue;
    this.queue = []; // First, so that an error discards them.
    return this.engine.run(operations, asks);
  }

  private runAlone(operation: Operation<Handle, Sparse>): void {
    this.flush();
    this.engine.run([operation], []);
  }

  private enqueue(operation: Operation<Handle, Sparse>): void {
    if (operation.Y.cols === 0) return;
    const head = this.queue[0];
    const spoilsProduct = head?.kind === "sparseProduct" && head.X.overlaps(operation.Y);
    if (spoilsProduct || this.queue.length >= LONGEST_QUEUE) this.flush();
    this.queue.push(operation);
  }

  private operand(call: string, M: Small, rows: number, cols: number): Small {
    checkShape(call, M, rows, cols);
    this.checkField(M.arithmetic);
    return M.copy(this.arithmetic);
  }

  private load(A: CsrLike | SparseTriangle, entries: CsrLike): Sparse {
    this.checkOpen();
    this.checkField(entries);
    if (entries.rows !== this.rows || entries.cols !== this.rows) {
      const size = `${entries.rows}×${entries.cols}`;
      throw new InputError(`a ${size} matrix cannot act on a space of ${this.rows} rows`);
    }
    return this.engine.load(A);
  }

  private own(X: Block): Block<Handle> {
    this.checkOpen();
    if (X.storage.owner === this) return X as Block<Handle>;
    throw new InputError("the block was released, or belongs to another space");
  }

  private checkOpen(): void {
    if (this.closed) throw new InputError("the space is closed");
  }

  private checkField({ field }: { readonly field?: string }): void {
    if (field !== "complex" || this.arithmetic.field === "complex") return;
    throw new InputError(`complex numbers do not fit in a ${this.arithmetic.id} space`);
  }

  private checkLength(call: string, X: Block, entries: number): void {
    if (entries === this.rows * X.cols) return;
    throw new InputError(
      `${call}: a ${this.rows}×${X.cols} block does not have ${entries} entries`,
    );
  }
}
