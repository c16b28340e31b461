import type { Arithmetic } from "../arithmetic/arithmetic.js";
import { finerOf } from "../arithmetic/convert.js";
import { float64 } from "../arithmetic/float64.js";
import { InputError } from "../errors.js";
import { type CsrLike, type DenseMatrix, type FloatArray, partsOf } from "../matrix.js";
import { Small } from "../small/small.js";
import { type Answers, type Ask, type LeafBounds, rowsOf, stackBounds } from "./asks.js";
import { Block } from "./block.js";
import {
  checkAlike,
  checkApart,
  checkField,
  checkLeaves,
  checkLength,
  checkRowRange,
  checkShape,
} from "./checks.js";
import type { Engine } from "./engine.js";
import { Queue, Tally } from "./queue.js";
import { loadProduct, loadTriangle } from "./queued-operators.js";
import { reduceBy, withinRoom } from "./reductions.js";
import type { Holdings } from "./scope.js";
import type { Sketch } from "./sketch.js";
import type {
  CompoundAsk,
  LeafRoom,
  LeafWork,
  Operator,
  Scope,
  Space,
  SparseTriangle,
} from "./space.js";

/** What every space takes. */
export interface SpaceOptions {
  /** Float64 by default. */
  readonly arithmetic?: Arithmetic;
  /** Called after each reduction with their number so far. */
  readonly onReduction?: (reductions: number) => void;
}

/** The part that all spaces share: it checks arguments, queues operations and counts reductions. */
export class QueuedSpace<Handle, Sparse> implements Space {
  readonly rows: number;
  readonly backend: string;

  /** The space of an engine, which it closes when it is closed. */
  static over<Handle, Sparse>(
    engine: Engine<Handle, Sparse>,
    { arithmetic = float64, onReduction }: SpaceOptions,
  ): QueuedSpace<Handle, Sparse> {
    return new QueuedSpace(new Queue(engine, new Tally(onReduction)), arithmetic);
  }

  private constructor(
    private readonly queue: Queue<Handle, Sparse>,
    readonly arithmetic: Arithmetic,
    readonly sketch?: Sketch,
    /** @internal */
    readonly engine: Engine<Handle, Sparse> = queue.engine,
    private readonly holdings?: Holdings,
  ) {
    this.rows = engine.rows;
    this.backend = queue.engine.backend;
  }

  get cuts(): readonly number[] {
    return [0, this.rows];
  }

  get share(): Space["share"] {
    return { first: 0, rows: this.rows };
  }

  get reductions(): number {
    return this.queue.tally.reductions;
  }

  allocate(cols: number): Block {
    this.queue.checkOpen();
    if (!(Number.isInteger(cols) && cols >= 0)) {
      throw new InputError(`allocate needs a whole number of columns, got ${cols}`);
    }
    const X = this.adopt(this.engine.allocate(cols, this.arithmetic), cols);
    this.holdings?.set(X.storage, () => X.storage.owner && this.release(X));
    return X;
  }

  /** A block over columns that the engine can address, whoever allocated them. */
  adopt(handle: Handle, cols: number, arithmetic: Arithmetic = this.arithmetic): Block {
    return new Block({ owner: this.queue, handle, arithmetic }, this.rows, 0, cols);
  }

  release(X: Block): void {
    const { storage } = this.own(X);
    this.flush();
    storage.owner = undefined;
    this.holdings?.delete(storage);
    this.engine.free(storage.handle);
  }

  close(): void {
    this.queue.close();
  }

  /** @internal */
  onClose(release: () => void): void {
    this.queue.checkOpen();
    (this.holdings ?? this.queue.holdings).set(release, release);
  }

  openScope(): Scope {
    const { queue, arithmetic, sketch, engine } = this;
    const holdings: Holdings = new Map();
    const release = (): void => {
      (this.holdings ?? queue.holdings).delete(release);
      queue.giveBack(holdings);
    };
    this.onClose(release);
    return { space: new QueuedSpace(queue, arithmetic, sketch, engine, holdings), release };
  }

  withArithmetic(arithmetic: Arithmetic): Space {
    return arithmetic === this.arithmetic
      ? this
      : new QueuedSpace(this.queue, arithmetic, this.sketch, this.engine, this.holdings);
  }

  withSketch(sketch: Sketch): Space {
    return new QueuedSpace(this.queue, this.arithmetic, sketch, this.engine, this.holdings);
  }

  withRows(rows: number): Space {
    this.queue.checkOpen();
    return new QueuedSpace(
      this.queue,
      this.arithmetic,
      undefined,
      this.queue.engineFor(rows),
      this.holdings,
    );
  }

  openLocal(rows: number): Space {
    return QueuedSpace.over(this.engine.withRows(rows), { arithmetic: this.arithmetic });
  }

  withLocal<T>(rows: number, work: (local: Space) => T): T {
    const local = this.openLocal(rows);
    try {
      return work(local);
    } finally {
      local.close();
    }
  }

  withTail<T>(
    from: number,
    blocks: readonly Block[],
    work: (tail: Space, blocks: Block[]) => T,
  ): T {
    checkRowRange("withTail", from, this.rows, this.rows);
    return this.withRange(from, this.rows, blocks, this.queue.tally, work);
  }

  forEachLeaf(bounds: LeafBounds, blocks: readonly Block[], work: LeafWork<void>): void {
    this.mapLeaves(bounds, blocks, work);
  }

  reduceLeaves(
    bounds: LeafBounds,
    blocks: readonly Block[],
    work: LeafWork<Small>,
    room?: LeafRoom,
  ): Small[] {
    const gathered = this.mapLeaves(bounds, blocks, withinRoom(blocks, work, room).work);
    this.queue.tally.count();
    return gathered;
  }

  reduce<const Asks extends readonly (Ask | CompoundAsk)[]>(...given: Asks): Answers<Asks> {
    const { queue } = this;
    return reduceBy(this, given, (asks) => {
      for (const ask of asks) {
        this.own(ask.X);
        if (ask.kind === "inner") this.own(ask.Y);
        if (ask.kind === "leafFactors") this.flush();
      }
      const answers = queue.run(asks as readonly Ask<Handle>[]);
      queue.tally.count();
      return answers;
    });
  }

  clear(Y: Block): void {
    this.queue.add({ kind: "clear", Y: this.own(Y) });
  }

  copy(Y: Block, X: Block): void {
    checkShape("copy", X, this.rows, Y.cols);
    checkApart("copy", Y, X);
    checkField(X.arithmetic, Y.arithmetic);
    this.queue.add({ kind: "copy", Y: this.own(Y), X: this.own(X) });
  }

  scale(Y: Block, factors: Small): void {
    const M = operand("scale", factors, 1, Y);
    this.queue.add({ kind: "scale", Y: this.own(Y), M });
  }

  subtractProduct(Y: Block, Q: Block, C: Small): void {
    checkApart("subtractProduct", Y, Q);
    checkAlike("subtractProduct", Y, Q);
    const M = operand("subtractProduct", C, Q.cols, Y);
    this.queue.add({ kind: "subtractProduct", Y: this.own(Y), X: this.own(Q), M });
  }

  solveRight(Y: Block, R: Small): void {
    const M = operand("solveRight", R, Y.cols, Y);
    this.queue.add({ kind: "solveRight", Y: this.own(Y), M });
  }

  multiplyRight(Y: Block, C: Small): void {
    const M = operand("multiplyRight", C, Y.cols, Y);
    this.queue.add({ kind: "multiplyRight", Y: this.own(Y), M });
  }

  multiplyLeaves(Y: Block, bounds: LeafBounds, C: Small): void {
    checkLeaves("multiplyLeaves", bounds, this.rows);
    const M = operand("multiplyLeaves", C, stackBounds(bounds, Y.cols)[bounds.length - 1], Y);
    this.queue.add({ kind: "multiplyLeaves", Y: this.own(Y), bounds, M });
  }

  setRows(Y: Block, from: number, rows: Small): void {
    checkRowRange("setRows", from, from + rows.rows, this.rows);
    checkShape("setRows", rows, rows.rows, Y.cols);
    checkField(rows.arithmetic, Y.arithmetic);
    this.queue.add({ kind: "setRows", Y: this.own(Y), from, M: rows.copy(Y.arithmetic) });
  }

  sparseProduct(matrix: CsrLike, domain: Space = this): Operator {
    if (!(domain instanceof QueuedSpace && domain.queue === this.queue)) {
      throw new InputError("the domain of a sparse matrix must be a sibling of its range");
    }
    return loadProduct(this, this.queue, matrix, domain.rows, this.holdings);
  }

  sparseSolve(triangle: SparseTriangle): Operator {
    return loadTriangle(this, this.queue, triangle, this.holdings);
  }

  visit(Y: Block, visitor: (entries: Small) => void): void {
    this.queue.add({ kind: "visit", Y: this.own(Y), visitor });
  }

  write(Y: Block, source: DenseMatrix<ArrayLike<number>>): void {
    checkField(source, Y.arithmetic);
    checkLength("write", Y, source.data.length / partsOf(source.field));
    this.flush();
    this.engine.write(this.own(Y), source);
  }

  read(X: Block, into: FloatArray | Small): void {
    const block = this.own(X);
    if (into instanceof Small) {
      checkShape("read", into, this.rows, X.cols);
      const [whole] = this.queue.run([rowsOf(X, 0, this.rows) as Ask<Handle>]);
      into.place(0, 0, whole.in(into.arithmetic));
      return;
    }
    checkLength("read", X, into.length / partsOf(X.arithmetic.field));
    this.flush();
    this.engine.read(block, into);
  }

  flush(): void {
    this.queue.flush();
  }

  private mapLeaves<T>(bounds: LeafBounds, blocks: readonly Block[], work: LeafWork<T>): T[] {
    checkLeaves("leaves", bounds, this.rows);
    return bounds
      .slice(1)
      .map((to, k) =>
        this.withRange(bounds[k], to, blocks, new Tally(), (leaf, views) => work(leaf, views, k)),
      );
  }

  private withRange<T>(
    from: number,
    to: number,
    blocks: readonly Block[],
    tally: Tally,
    work: (part: Space, blocks: Block[]) => T,
  ): T {
    const owned = blocks.map((X) => this.own(X));
    for (const [k, X] of owned.entries())
      for (const Y of owned.slice(0, k)) checkApart("rows", X, Y);
    this.flush();
    return this.engine.withRange(from, to, owned, (engine, handles) => {
      const part = new QueuedSpace(new Queue(engine, tally), this.arithmetic, this.sketch);
      try {
        const views = owned.map((X, k) => part.adopt(handles[k], X.cols, X.arithmetic));
        const result = work(part, views);
        part.flush();
        return result;
      } finally {
        part.close();
      }
    });
  }

  private own(X: Block): Block<Handle> {
    return this.queue.own(X, this.rows);
  }
}

/** The queue's own copy of `M`, in the arithmetic that the operation on `Y` computes in. */
function operand(call: string, M: Small, rows: number, Y: Block): Small {
  checkShape(call, M, rows, Y.cols);
  checkField(M.arithmetic, Y.arithmetic);
  const own = M.copy(finerOf(Y.arithmetic, M.arithmetic));
  own.kernels = undefined; // The engine alone decides where its operations run.
  return own;
}
