import type { Arithmetic } from "../arithmetic/arithmetic.js";
import { encode } from "../arithmetic/convert.js";
import type { CsrLike, DenseMatrix, FloatArray } from "../matrix.js";
import { allocateArray } from "../memory.js";
import { Small } from "../small/small.js";
import type { Ask } from "./asks.js";
import type { Block } from "./block.js";
import type { ChainedOperation, Engine } from "./engine.js";
import { answerPlainly, performPlainly } from "./plain-operations.js";
import { PlainSparse } from "./plain-sparse.js";
import { QueuedSpace, type SpaceOptions } from "./queued-space.js";
import type { Space, SparseTriangle } from "./space.js";

function view({ storage, arithmetic, rows, first, cols }: Block<Float64Array>): Small {
  const words = rows * arithmetic.words;
  return new Small(
    arithmetic,
    rows,
    cols,
    storage.handle.subarray(first * words, (first + cols) * words),
  );
}

/** Runs one operation after the other. */
class PlainEngine implements Engine<Float64Array, PlainSparse> {
  readonly backend: string = "js";

  constructor(readonly rows: number) {}

  allocate(cols: number, { words }: Arithmetic): Float64Array {
    return allocateArray(Float64Array, this.rows * cols * words, `a ${this.rows}×${cols} matrix`);
  }

  // The garbage collector owns this engine's memory.
  free(): void {}
  close(): void {}

  withRows(rows: number): PlainEngine {
    return new PlainEngine(rows);
  }

  withRange<T>(
    from: number,
    to: number,
    blocks: readonly Block<Float64Array>[],
    work: (engine: PlainEngine, handles: Float64Array[]) => T,
  ): T {
    const parts = blocks.map((X) => view(X).part(from, 0, to - from, X.cols));
    const result = work(
      this.withRows(to - from),
      parts.map(({ data }) => data),
    );
    for (const [k, X] of blocks.entries()) view(X).place(from, 0, parts[k]);
    return result;
  }

  load(A: CsrLike | SparseTriangle, arithmetic: Arithmetic): PlainSparse {
    return new PlainSparse(arithmetic, A);
  }

  write(Y: Block<Float64Array>, source: DenseMatrix<ArrayLike<number>>): void {
    encode(Y.arithmetic, source, view(Y).data);
  }

  read(X: Block<Float64Array>, into: FloatArray): void {
    view(X).writeTo(into);
  }

  readonly run: PlainEngine["runChain"] = this.runChain;

  runChain(
    operations: readonly ChainedOperation<Float64Array, PlainSparse>[],
    asks: readonly Ask<Float64Array>[],
  ): Small[] {
    for (const operation of operations) performPlainly(operation, view);
    return asks.map((ask) => answerPlainly(ask, view));
  }
}

/** The reference space: plain TypeScript on one thread, in any arithmetic. */
export function plainSpace(rows: number, options: SpaceOptions = {}): Space {
  return QueuedSpace.over(new PlainEngine(rows), options);
}
