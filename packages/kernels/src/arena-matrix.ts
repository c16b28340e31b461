import { type Arithmetic, type DenseMatrix, type FloatArray, InputError } from "@orthoblock/core";
import { type Columns, entryBytesOf, requireKernels } from "./handles.js";
import { runtime } from "./runtime.js";

/** A zeroed dense matrix in the kernels' own memory, which a space can work on without a copy. */
export class ArenaMatrix implements DenseMatrix {
  #columns: Columns | undefined;
  #view: FloatArray | undefined;

  constructor(
    readonly rows: number,
    readonly cols: number,
    readonly arithmetic: Arithmetic,
  ) {
    requireKernels(arithmetic);
    const stride = rows * entryBytesOf(arithmetic);
    const region = runtime().arena.allocate(cols * stride, `a ${rows}×${cols} matrix`);
    this.#columns = { region, stride };
    this.data.fill(0);
  }

  /** @internal */
  get columns(): Columns {
    if (!this.#columns) throw new InputError("the matrix was released");
    return this.#columns;
  }

  /** The entries. Memory that is not shared moves when it grows, so read this anew after any call. */
  get data(): FloatArray {
    const { region } = this.columns;
    const length = this.rows * this.cols;
    if (this.#view?.length !== length) {
      const entryBytes = entryBytesOf(this.arithmetic);
      const first = region.address / entryBytes;
      this.#view = runtime()
        .arena.entries(entryBytes)
        .subarray(first, first + length);
    }
    return this.#view;
  }

  /** Gives the memory back. Calling it again does nothing. */
  release(): void {
    if (this.#columns) runtime().arena.free(this.#columns.region);
    this.#columns = this.#view = undefined;
  }
}
