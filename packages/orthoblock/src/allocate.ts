import {
  type CsrLike,
  type DenseMatrix,
  type FloatArray,
  InputError,
  isCsr,
} from "@orthoblock/core";
import { ArenaMatrix } from "@orthoblock/kernels";
import { discardPages, nativeArray } from "@orthoblock/native";
import type { DenseLike } from "./input/matrix.js";
import { checkCount, checkKeys } from "./input/options.js";
import type { ArrayOf, Precision } from "./precisions.js";
import { arrayTypeOf, newResult } from "./results.js";
import { type CommonOptions, type Setting, settingOf } from "./setting.js";

/** A matrix in a back end's own memory. */
export interface AllocatedMatrix<Data extends FloatArray = Float64Array> extends DenseMatrix<Data> {
  /** Gives the memory back. `data`, and every view of it, must not be used afterwards. */
  release(): void;
}

export type AllocateOptions<P extends Precision> = Pick<
  CommonOptions<P>,
  "backend" | "precision" | "threads"
>;

/** The precision of each allocated matrix, which the type of its array does not always tell. */
const allocatedIn: WeakMap<object, Precision | undefined> = new WeakMap();

export function isAllocated(matrix: object): boolean {
  return allocatedIn.has(matrix);
}

/** The precision that a matrix was allocated in, or else the one that its arrays suggest. */
export function precisionOf(matrix: DenseLike | CsrLike): Precision | undefined {
  if (isCsr(matrix)) return undefined;
  if (matrix.low instanceof Float64Array) return "double-double";
  return matrix.data instanceof Float32Array ? (allocatedIn.get(matrix) ?? "float32") : undefined;
}

function heapMatrix(
  { rows, cols, ...arrays }: DenseMatrix,
  onRelease?: (data: FloatArray) => void,
): AllocatedMatrix<FloatArray> {
  let held: Pick<DenseMatrix, "data" | "low"> | undefined = arrays;
  function live(): Pick<DenseMatrix, "data" | "low"> {
    if (!held) throw new InputError("the matrix was released");
    return held;
  }
  return {
    rows,
    cols,
    get data(): FloatArray {
      return live().data;
    },
    get low(): FloatArray | undefined {
      return live().low;
    },
    release(): void {
      if (held) onRelease?.(held.data);
      held = undefined;
    },
  };
}

function matrixOn(
  { backend, arithmetic }: Setting,
  rows: number,
  cols: number,
): AllocatedMatrix<FloatArray> {
  if (backend === "wasm") return new ArenaMatrix(rows, cols, arithmetic);
  if (backend === "js") return heapMatrix(newResult(arithmetic, rows, cols));
  const data = nativeArray(arrayTypeOf(arithmetic), rows * cols, `a ${rows}×${cols} matrix`);
  return heapMatrix({ rows, cols, data }, discardPages);
}

/**
 * A zero matrix that `qr` can factor in place, without a copy.
 *
 * @example
 * const Y = allocate(1_000_000, 32);
 * Y.data.set(values);
 * const { R } = qr(Y, { overwrite: true }); // Y now holds Q
 * Y.release();
 */
export function allocate<P extends Precision = "float64">(
  rows: number,
  cols: number,
  options: AllocateOptions<P> = {},
): AllocatedMatrix<ArrayOf<P>> {
  checkKeys(options, ["backend", "precision", "threads"]);
  checkCount("rows", rows ?? Number.NaN, 0);
  checkCount("cols", cols ?? Number.NaN, 0);
  const matrix = matrixOn(settingOf(options), rows, cols);
  allocatedIn.set(matrix, options.precision);
  return matrix as AllocatedMatrix<ArrayOf<P>>;
}
