import { type Arithmetic, type DenseMatrix, type FloatArray, InputError } from "@orthoblock/core";
import { formatOf, requireKernels } from "./formats.js";
import type { Columns } from "./handles.js";
import { runtime } from "./runtime.js";
import { wasmMachine } from "./wasm-machine.js";

/**
 * A zeroed real matrix in the kernels' own memory, which a space can work on without a copy.
 * @internal
 */
export class ArenaMatrix implements DenseMatrix {
  #columns: Columns | undefined;
  #view: FloatArray | undefined;

  constructor(
    readonly rows: number,
    readonly cols: number,
    readonly arithmetic: Arithmetic,
  ) {
    requireKernels(arithmetic, wasmMachine.backend);
    const { planes, entryBytes } = formatOf(arithmetic);
    if (planes > 1) {
      throw new InputError(
        `the kernels keep the parts of ${arithmetic.id} apart, so they cannot work in place on it`,
      );
    }
    const stride = rows * entryBytes;
    const region = runtime().arena.allocate(cols * stride, `a ${rows}×${cols} matrix`);
    this.#columns = { machine: wasmMachine, region, stride, planes, entryBytes };
    this.data.fill(0);
  }

  /** @internal */
  get columns(): Columns {
    if (!this.#columns) throw new InputError("the matrix was released");
    return this.#columns;
  }

  /** The entries. Memory that is not shared moves when it grows, so read this anew after any call. */
  get data(): FloatArray {
    const { region, entryBytes } = this.columns;
    const length = this.rows * this.cols;
    if (this.#view?.length !== length) {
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
