import type { Answers, Arguments, RoutineName } from "../calls.js";
import type { View } from "./view.js";

/** What the routines need of a `KernelMachine`. */
export interface Caller {
  threadsFor(cost: number, wanted: number): number;
  call<Name extends RoutineName>(
    name: Name,
    given: Arguments<Name>,
    threads: number,
    what: string,
  ): Answers<Name>;
}

export interface ProductOptions {
  /** 1 by default. */
  readonly factor?: number;
  /** Adds the product to C, which is otherwise not read. */
  readonly adds?: boolean;
  /** Entries of C outside this triangle are left alone. */
  readonly entries?: keyof typeof ENTRIES;
}

export interface TriangleOptions {
  /** The other is not read. */
  readonly triangle: "lower" | "upper";
  /** Takes ones for the diagonal, which is not read. */
  readonly unitDiagonal?: boolean;
}

/** As `Entries` in c/matrix.h. */
const ENTRIES = { all: 0, lower: 1, upper: 2 } as const;
const VIEW_WORDS: number = 7;

/** Making a typed array costs as much as a small product, and no call is made within another. */
let words: Float64Array | undefined;

function encoded(...views: View[]): Float64Array {
  words ??= new Float64Array(3 * VIEW_WORDS);
  let next = 0;
  for (const { offset, rows, cols, down, across, imaginary, conjugate } of views) {
    for (const word of [offset, rows, cols, down, across, imaginary, Number(conjugate)])
      words[next++] = word;
  }
  return words;
}

/**
 * The routines of c/dense.h, which has their contracts. The views of one call have the same
 * precision and field, and an output overlaps no input.
 */
export class DenseRoutines {
  constructor(
    private readonly machine: Caller,
    private readonly threads: number,
  ) {}

  /** C ← factor·A·B */
  multiply(C: View, A: View, B: View, options: ProductOptions = {}): void {
    const { factor = 1, adds = false } = options;
    const [views, entries] = [encoded(C, A, B), ENTRIES[options.entries ?? "all"]];
    const given = { factor, adds, entries, views, a: A.data, b: B.data, c: C.data };
    this.machine.call("denseProduct", given, this.threadsFor(C, A.cols), "a dense product");
  }

  /** X ← T⁻¹X */
  solve(T: View, X: View, { triangle, unitDiagonal = false }: TriangleOptions): void {
    const lower = triangle === "lower";
    const given = { lower, unitDiagonal, views: encoded(T, X), t: T.data, x: X.data };
    this.machine.call("denseSolve", given, this.threadsFor(X, X.rows / 2), "a triangular solve");
  }

  /** A = LLᴴ in the first `count` columns of the lower triangle. Returns how many had a pivot. */
  cholesky(A: View, count: number = A.cols): number {
    const [given, threads] = [
      { count, views: encoded(A), a: A.data },
      this.threadsFor(A, count / 6),
    ];
    return this.machine.call("denseCholesky", given, threads, "a Cholesky factorization").accepted;
  }

  /** PA = LU in as many steps as `pivots` is long. Returns that, or the first with a zero pivot. */
  lu(A: View, pivots: Int32Array, candidates: number = A.rows): number {
    const given = { candidates, views: encoded(A), a: A.data, pivots };
    const threads = this.threadsFor(A, pivots.length / 3);
    return this.machine.call("denseLu", given, threads, "an LU factorization").accepted;
  }

  /** For so many multiply-adds on each entry of `result`. */
  private threadsFor({ rows, cols, imaginary }: View, each: number): number {
    return this.machine.threadsFor(rows * cols * each * (imaginary ? 4 : 1), this.threads);
  }
}
