// A user's engine with only what `Engine` requires. It throws if `run` gets more than its contract allows.
import {
  type Arithmetic,
  type Ask,
  answerPlainly,
  type Block,
  type CsrLike,
  type DenseMatrix,
  type Engine,
  type FloatArray,
  type Operation,
  PlainSparse,
  performPlainly,
  QueuedSpace,
  Small,
  type Space,
  type SpaceOptions,
  type SparseTriangle,
} from "@orthoblock/core";

const ALONE: string[] = ["multiplyLeaves", "sparseSolve", "leafFactors"];
const KNOWN: RegExp =
  /^(clear|copy|scale|solveRight|multiply(Right|Leaves)|subtractProduct|setRows|sparse(Product|Solve))$/;

function demand(holds: boolean, what: string): void {
  if (!holds) throw new Error(`the engine was given ${what}`);
}

class MinimalEngine implements Engine<Small, PlainSparse> {
  readonly backend: string = "minimal";
  private readonly own: Set<Small> = new Set();

  constructor(readonly rows: number) {}

  private readonly view = ({ storage, first, cols }: Block<Small>): Small => {
    const { arithmetic, data } = storage.handle;
    demand(this.own.has(storage.handle), "another engine's block");
    const words = this.rows * arithmetic.words;
    return new Small(
      arithmetic,
      this.rows,
      cols,
      data.subarray(first * words, (first + cols) * words),
    );
  };

  allocate(cols: number, arithmetic: Arithmetic): Small {
    const handle = Small.of(arithmetic, this.rows, cols, () => arithmetic.zero);
    this.own.add(handle);
    return handle;
  }

  free(handle: Small): void {
    demand(this.own.delete(handle), "another engine's block");
  }

  close(): void {
    this.own.clear();
  }

  withRows(rows: number): MinimalEngine {
    return new MinimalEngine(rows);
  }

  withRange<T>(
    from: number,
    to: number,
    blocks: readonly Block<Small>[],
    work: (engine: MinimalEngine, handles: Small[]) => T,
  ): T {
    const engine = this.withRows(to - from);
    const parts = blocks.map((X) => this.view(X).part(from, 0, to - from, X.cols));
    for (const part of parts) engine.own.add(part);
    const result = work(engine, parts);
    for (const [k, X] of blocks.entries()) this.view(X).place(from, 0, parts[k]);
    return result;
  }

  load(A: CsrLike | SparseTriangle, arithmetic: Arithmetic): PlainSparse {
    const { rows, cols } = "strict" in A ? A.strict : A;
    demand(rows === this.rows && cols === this.rows, "a matrix of another shape");
    return new PlainSparse(arithmetic, A);
  }

  write(Y: Block<Small>, source: DenseMatrix<ArrayLike<number>>): void {
    this.view(Y).place(0, 0, Small.from(Y.arithmetic, { ...source, rows: Y.rows, cols: Y.cols }));
  }

  read(X: Block<Small>, into: FloatArray): void {
    this.view(X).writeTo(into);
  }

  run(operations: readonly Operation<Small, PlainSparse>[], asks: readonly Ask<Small>[]): Small[] {
    const [head] = operations;
    for (const operation of operations) {
      demand(KNOWN.test(operation.kind), operation.kind);
      const isAlone = operations.length + asks.length === 1;
      demand(isAlone || !ALONE.includes(operation.kind), `${operation.kind} in company`);
      demand(operation.kind !== "sparseProduct" || operation === head, "a late product");
      demand(!(head.kind === "sparseProduct" && head.X.overlaps(operation.Y)), "a lost source");
      performPlainly(operation, this.view);
    }
    demand(!head || asks.every(({ kind }) => !ALONE.includes(kind)), "leafFactors in company");
    return asks.map((ask) => answerPlainly(ask, this.view));
  }
}

export function minimalSpace(rows: number, options: SpaceOptions = {}): Space {
  return QueuedSpace.over(new MinimalEngine(rows), options);
}
