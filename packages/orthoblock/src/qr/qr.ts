import {
  type DenseMatrix,
  type FloatArray,
  type Orthonormal,
  partsOf,
  type Sketch,
  type Small,
} from "@orthoblock/core";
import { isAllocated, precisionOf } from "../allocate.js";
import { finiteCheck } from "../input/finite.js";
import { loadMatrix } from "../input/load.js";
import { type MatrixInput, toMatrix } from "../input/matrix.js";
import { checkKeys, checkType } from "../input/options.js";
import { drawOptionsOf, SKETCH_KEYS, type SketchOptions } from "../input/sketch.js";
import type { ArrayOf, Precision } from "../precisions.js";
import { together } from "../ranks.js";
import { canHold, readResult, smallResult } from "../results.js";
import { COMMON_KEYS, type CommonOptions, settingOf } from "../setting.js";
import { closing } from "../spaces.js";
import { auto } from "./auto.js";
import { factor } from "./factor.js";
import { METHOD_KEYS, type MethodOptions, methodOf, sketchFor } from "./method.js";
import { place } from "./placement.js";

export interface QrOptions<P extends Precision = Precision>
  extends CommonOptions<P>,
    MethodOptions,
    SketchOptions {
  /**
   * Lets Q replace X, if it has the typed arrays of a result in the working precision, which then
   * defaults to that of X. A matrix from `allocate` is factored without any copy, and only that
   * loses its contents in a breakdown. On the native back end `auto` copies no real matrix.
   */
  readonly overwrite?: boolean;
}

export interface QrResult<Data extends FloatArray = Float64Array> {
  /** m×k, where k = min(m, n). */
  readonly Q: DenseMatrix<Data>;
  /** k×n and upper triangular. Its diagonal is real and not negative. */
  readonly R: DenseMatrix<Data>;
  /** What ran; for `auto`, its steps joined by "+". */
  readonly method: string;
  readonly backend: string;
  /** Global reductions that the method made. */
  readonly reductions: number;
  /**
   * What the method makes orthonormal: the `columns` of Q, as `auto` always does; only their
   * `sketch` ΘQ, which leaves κ(Q) near 2; or `none`.
   */
  readonly orthonormal: Orthonormal;
  /** The Θ of a randomized method that the caller chose. `applySketch` applies it. */
  readonly sketch?: Sketch;
  /** Present if that sketch turned out too small or unlucky for this matrix. */
  readonly warning?: string;
}

const KEYS: readonly string[] = [...COMMON_KEYS, ...METHOD_KEYS, ...SKETCH_KEYS, "overwrite"];

/** The first `cols` columns of `matrix`, sharing its memory. */
function leadingColumns(matrix: DenseMatrix, cols: number): DenseMatrix {
  if (cols === matrix.cols) return matrix;
  const { rows, data, low, field } = matrix;
  const end = rows * cols * partsOf(field);
  return {
    rows,
    cols,
    data: data.subarray(0, end),
    ...(field && { field }),
    ...(low && { low: low.subarray(0, end) }),
  };
}

/** The R of a wide matrix is as large as that, so its words are not copied if they can serve. */
function handedOver(R: Small): DenseMatrix {
  const { rows, cols, data, arithmetic } = R;
  const matrix = {
    rows,
    cols,
    data,
    ...(arithmetic.field === "complex" && { field: arithmetic.field }),
  };
  const ownsMemory = data.byteLength === data.buffer.byteLength;
  return rows < cols && ownsMemory && canHold(matrix, arithmetic) ? matrix : smallResult(R);
}

/**
 * The thin QR factorization X = QR of an m×n matrix. By default it is as accurate as Householder QR
 * on every finite matrix, rank-deficient, badly scaled and wide ones included.
 *
 * @throws InputError for malformed input or an entry that is not finite.
 * @throws BreakdownError if a method that the caller chose breaks down.
 * @throws MemoryError if the matrix does not fit the back end.
 * @example
 * import { qr } from "orthoblock";
 * const { Q, R } = qr([[1, 3], [2, 0], [2, 3]]);
 */
export function qr(
  X: DenseMatrix<Float32Array>,
  options: QrOptions<"float32"> & { readonly overwrite: true },
): QrResult<Float32Array>;
export function qr<P extends Precision = "float64">(
  X: MatrixInput,
  options?: QrOptions<P>,
): QrResult<ArrayOf<P>>;
export function qr(input: MatrixInput, options: QrOptions = {}): QrResult<FloatArray> {
  return together(options, () => factorInput(input, options));
}

function factorInput(input: MatrixInput, options: QrOptions): QrResult<FloatArray> {
  checkKeys(options, KEYS);
  checkType("overwrite", options.overwrite, "boolean");
  const matrix = toMatrix(input, "X");
  const method = methodOf(options);
  const draw = drawOptionsOf(options);
  const own = options.overwrite ? precisionOf(matrix) : undefined;
  const setting = settingOf({ ...options, precision: options.precision ?? own }, matrix.field);
  const target = options.overwrite && canHold(matrix, setting.arithmetic) ? matrix : undefined;

  // Only a method that the caller chose can break down, and spoil the matrix.
  const spendable = method === auto || isAllocated(matrix) ? target : undefined;
  const { space, direct } = place(matrix, setting, spendable);
  return closing(space, () => {
    const sketch = sketchFor(method, { rows: space.rows, cols: matrix.cols }, draw);
    const X = direct?.X ?? loadMatrix(space, matrix);
    const check = finiteCheck(matrix, "X", space);
    const {
      Q: block,
      R,
      ...report
    } = factor(sketch ? space.withSketch(sketch) : space, X, method, check);
    space.flush();
    const home = target ?? direct?.home;
    const Q = home ? leadingColumns(home, block.cols) : readResult(space, block);
    if (home && home !== direct?.home) readResult(space, block, Q);
    return { Q, R: handedOver(R), ...report, backend: space.backend };
  });
}
