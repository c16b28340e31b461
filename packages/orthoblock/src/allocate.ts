import { type DenseMatrix, type FloatArray, InputError } from "@orthoblock/core";
import { ArenaMatrix } from "@orthoblock/kernels";
import {
  type ArrayOf,
  type CommonOptions,
  newResult,
  type Precision,
  settingOf,
} from "./backend.js";
import { checkCount, checkKeys } from "./input/options.js";

/** A matrix in a back end's own memory. */
export interface AllocatedMatrix<Data extends FloatArray = Float64Array> extends DenseMatrix<Data> {
  /** Gives the memory back. `data`, and every view of it, must not be used afterwards. */
  release(): void;
}

export type AllocateOptions<P extends Precision> = Pick<
  CommonOptions<P>,
  "backend" | "precision" | "threads"
>;

function heapMatrix(matrix: DenseMatrix): AllocatedMatrix<FloatArray> {
  let data: FloatArray | undefined = matrix.data;
  return {
    rows: matrix.rows,
    cols: matrix.cols,
    get data(): FloatArray {
      if (!data) throw new InputError("the matrix was released");
      return data;
    },
    release(): void {
      data = undefined;
    },
  };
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
  const { backend, arithmetic } = settingOf(options);
  const matrix =
    backend === "wasm"
      ? new ArenaMatrix(rows, cols, arithmetic)
      : heapMatrix(newResult(arithmetic, rows, cols));
  return matrix as AllocatedMatrix<ArrayOf<P>>;
}
