import type { Arithmetic, Scalar } from "../arithmetic/arithmetic.js";
import { convert, decode, encode, wordsPerPart } from "../arithmetic/convert.js";
import { vectorNorm } from "../arithmetic/scaling.js";
import { InputError } from "../errors.js";
import { type DenseMatrix, type FloatArray, partsOf } from "../matrix.js";
import { type DenseKernels, kernelsFor } from "./dense-kernels.js";
import { newWords } from "./words.js";

/** Up to this many words, a loop copies faster than a view can be made. */
const SHORT_COLUMN: number = 48;

/**
 * A dense matrix that every thread and rank holds whole: R, T, H, a Gram matrix. It is
 * column-major and carries its arithmetic. Only `set` and `place` change its entries.
 */
export class Small {
  // Hidden, so that matrices with equal entries compare as equal wherever they were made.
  #kernels: DenseKernels | undefined;

  /** The zero matrix, or a view of `data`. */
  constructor(
    readonly arithmetic: Arithmetic,
    readonly rows: number,
    readonly cols: number,
    readonly data: Float64Array = newWords(rows * cols * arithmetic.words),
  ) {}

  static identity(arithmetic: Arithmetic, rows: number, cols: number = rows): Small {
    const I = new Small(arithmetic, rows, cols);
    for (let j = 0; j < Math.min(rows, cols); j++) I.set(j, j, arithmetic.one);
    return I;
  }

  /** The matrix whose entry (i, j) is `entry(i, j)`. */
  static of(
    arithmetic: Arithmetic,
    rows: number,
    cols: number,
    entry: (i: number, j: number) => Scalar,
  ): Small {
    const M = new Small(arithmetic, rows, cols);
    for (let j = 0; j < cols; j++) for (let i = 0; i < rows; i++) M.set(i, j, entry(i, j));
    return M;
  }

  /** A copy of plain numbers, rounded to `arithmetic`. */
  static from(arithmetic: Arithmetic, matrix: DenseMatrix<ArrayLike<number>>): Small {
    const M = new Small(arithmetic, matrix.rows, matrix.cols);
    encode(arithmetic, matrix, M.data);
    return M;
  }

  /**
   * Where large products, factorizations and solves with this matrix run. An answer of a space has
   * that space's kernels, and passes them on to whatever is made from it or has it placed in.
   */
  get kernels(): DenseKernels | undefined {
    return this.#kernels;
  }

  set kernels(kernels: DenseKernels | undefined) {
    this.#kernels = kernels;
  }

  /** A zero matrix with this one's kernels. */
  zeros(rows: number, cols: number, arithmetic: Arithmetic = this.arithmetic): Small {
    const M = new Small(arithmetic, rows, cols);
    M.#kernels = this.#kernels;
    return M;
  }

  /** Writes the entries to `values` as plain numbers. */
  writeTo(values: FloatArray): void {
    decode(this.arithmetic, this.data, values);
  }

  /** A copy as plain numbers. */
  toDense(): DenseMatrix<Float64Array> {
    const { rows, cols, arithmetic } = this;
    const data = new Float64Array(rows * cols * partsOf(arithmetic.field));
    this.writeTo(data);
    const matrix = { rows, cols, data, field: arithmetic.field };
    if (wordsPerPart(arithmetic) === 1) return matrix;
    const low = new Float64Array(data.length);
    decode(arithmetic, this.data, low, 1);
    return { ...matrix, low };
  }

  /** A copy, rounded to `arithmetic` if that is another one. */
  copy(arithmetic: Arithmetic = this.arithmetic): Small {
    const M = this.zeros(this.rows, this.cols, arithmetic);
    if (arithmetic === this.arithmetic) M.data.set(this.data);
    else convert(this.arithmetic, this.data, arithmetic, M.data);
    return M;
  }

  /** This matrix if it is in `arithmetic`, and otherwise a rounded copy. */
  in(arithmetic: Arithmetic): Small {
    return arithmetic === this.arithmetic ? this : this.copy(arithmetic);
  }

  get(i: number, j: number): Scalar {
    return this.arithmetic.load(this.data, i + j * this.rows);
  }

  set(i: number, j: number, x: Scalar): void {
    this.arithmetic.store(this.data, i + j * this.rows, x);
  }

  /** |entry (i, j)| as a plain number. */
  magnitude(i: number, j: number): number {
    return this.arithmetic.magnitude(this.get(i, j));
  }

  /** A copy of the `rows`×`cols` part whose corner is (i, j). Past the edges it is zero. */
  part(i: number, j: number, rows: number, cols: number): Small {
    const M = this.zeros(rows, cols);
    M.transfer(0, 0, this, i, j, Math.min(rows, this.rows - i), Math.min(cols, this.cols - j));
    return M;
  }

  /** A copy cut to, or padded with zeros to, `rows`×`cols`. */
  resized(rows: number, cols: number): Small {
    return this.part(0, 0, rows, cols);
  }

  /** Overwrites the part whose corner is (i, j) with `M`. */
  place(i: number, j: number, M: Small): this {
    this.expect(i + M.rows <= this.rows && j + M.cols <= this.cols, "place", M);
    this.transfer(i, j, M, 0, 0, M.rows, M.cols);
    this.#kernels ??= M.kernels;
    return this;
  }

  /** [this; M] */
  above(M: Small): Small {
    return this.resized(this.rows + M.rows, this.cols).place(this.rows, 0, M);
  }

  /** [this, M] */
  beside(M: Small): Small {
    return this.resized(this.rows, this.cols + M.cols).place(0, this.cols, M);
  }

  negated(): Small {
    return this.scaled(this.arithmetic.from(-1));
  }

  adjoint(): Small {
    const { conjugate } = this.arithmetic;
    const M = this.zeros(this.cols, this.rows);
    for (let j = 0; j < M.cols; j++)
      for (let i = 0; i < M.rows; i++) M.set(i, j, conjugate(this.get(j, i)));
    return M;
  }

  plus(M: Small): Small {
    return this.plusMultiple(this.arithmetic.one, M);
  }

  minus(M: Small): Small {
    return this.plusMultiple(this.arithmetic.from(-1), M);
  }

  scaled(factor: Scalar): Small {
    const M = this.zeros(this.rows, this.cols);
    this.arithmetic.axpy(this.rows * this.cols, factor, this.data, 0, M.data, 0);
    return M;
  }

  /** this·M. Zeros of `M` are skipped, so that what they would multiply need not be finite. */
  times(M: Small): Small {
    this.expect(this.cols === M.rows, "times", M);
    const { arithmetic, rows } = this;
    const P = this.zeros(rows, M.cols);
    P.#kernels ??= M.kernels;
    const kernels = kernelsFor(rows * M.rows * M.cols, P);
    if (kernels) {
      kernels.multiply(P, this, M, false);
      if (P.isFinite()) return P;
      P.data.fill(0);
    }
    for (let j = 0; j < M.cols; j++) {
      for (let k = 0; k < M.rows; k++) {
        if (M.magnitude(k, j) === 0) continue;
        arithmetic.axpy(rows, M.get(k, j), this.data, k * rows, P.data, j * rows);
      }
    }
    return P;
  }

  /** thisᴴ·M */
  adjointTimes(M: Small): Small {
    this.expect(this.rows === M.rows, "adjointTimes", M);
    const { arithmetic, rows } = this;
    const P = this.zeros(this.cols, M.cols);
    P.#kernels ??= M.kernels;
    const kernels = kernelsFor(rows * P.rows * P.cols, P);
    if (kernels) kernels.multiply(P, this, M, true);
    else {
      for (let j = 0; j < P.cols; j++)
        for (let i = 0; i < P.rows; i++)
          P.set(i, j, arithmetic.dot(rows, this.data, i * rows, M.data, j * rows));
    }
    return P;
  }

  /** The Frobenius norm. It is NaN or infinite if an entry is. */
  norm(): number {
    return this.arithmetic.real(vectorNorm(this.arithmetic, this.rows * this.cols, this.data, 0));
  }

  isFinite(): boolean {
    for (let k = 0; k < this.data.length; k++) if (!Number.isFinite(this.data[k])) return false;
    return true;
  }

  private plusMultiple(factor: Scalar, M: Small): Small {
    this.expect(this.rows === M.rows && this.cols === M.cols, "plus or minus", M);
    const sum = this.copy();
    sum.#kernels ??= M.kernels;
    this.arithmetic.axpy(this.rows * this.cols, factor, M.data, 0, sum.data, 0);
    return sum;
  }

  private transfer(
    i: number,
    j: number,
    source: Small,
    sourceRow: number,
    sourceCol: number,
    rows: number,
    cols: number,
  ): void {
    const { words } = this.arithmetic;
    const length = rows * words;
    for (let c = 0; c < cols; c++) {
      const to = (i + (j + c) * this.rows) * words;
      const from = (sourceRow + (sourceCol + c) * source.rows) * words;
      if (length > SHORT_COLUMN) this.data.set(source.data.subarray(from, from + length), to);
      else for (let k = 0; k < length; k++) this.data[to + k] = source.data[from + k];
    }
  }

  private expect(fits: boolean, operation: string, M: Small): void {
    if (fits && M.arithmetic === this.arithmetic) return;
    const [a, b] = [this, M].map((A) => `${A.rows}×${A.cols} ${A.arithmetic.id}`);
    throw new InputError(`${operation}: a ${a} matrix and a ${b} matrix do not match`);
  }
}
