import {
  type CsrLike,
  type DenseKernels,
  type FloatArray,
  InputError,
  isCsr,
  MemoryError,
  partsOf,
  type Small,
  type SparseTriangle,
} from "@orthoblock/core";
import type { Region } from "./arena.js";
import { type Answers, type Arguments, type Call, callBy, type RoutineName } from "./calls.js";
import { DenseRoutines } from "./dense/routines.js";
import { SmallKernels } from "./dense/small-kernels.js";
import type { ArenaSparse } from "./handles.js";
import type { Machine, Work } from "./machine.js";
import { type Host, type Locator, Program, smallBytesOf } from "./program.js";
import { Shape } from "./table/layout.js";

/** Marks the region of a sparse matrix, whose address is its number in the kernels. */
const IN_KERNELS: number = -1;
/** Multiply-adds that take as long as laying out one entry of a sparse matrix. */
const LAYOUT_COST: number = 16;
/** Usual programs all ask for this much, and so get the same memory again. */
const LEAST_SMALL_BYTES: number = 2 ** 14;

/** The entries as the kernels take them. What does not fit becomes −1, and so no valid index. */
export function asIndices(values: ArrayLike<number>): Int32Array {
  if (values instanceof Int32Array) return values;
  const narrowed = new Int32Array(values);
  for (let k = 0; k < values.length; k++) if (narrowed[k] !== values[k]) narrowed[k] = -1;
  return narrowed;
}

export function asDoubles(values: ArrayLike<number>): Float64Array {
  return values instanceof Float64Array ? values : new Float64Array(values);
}

/** The C kernels, in a host that gives them memory and threads: WebAssembly, or the native addon. */
export abstract class KernelMachine implements Machine, Host {
  abstract readonly backend: string;
  readonly chainsProducts: boolean = true;

  /** Whether a view stays valid when more is allocated. */
  abstract readonly hasLastingViews: boolean;
  abstract readonly locator: Locator;
  /** Its number in c/instruction-sets.h. */
  protected abstract readonly instructionSet: number;

  abstract allocate(bytes: number, what: string): Region;
  abstract view(address: number, entryBytes: number, length: number): FloatArray;
  /** How many of the `wanted` threads are worth waking for this many multiply-adds. */
  abstract threadsFor(cost: number, wanted: number): number;
  protected abstract release(region: Region): void;
  /** Where the kernels refuse, it throws an error whose code is ENOMEM or EINVAL. */
  protected abstract perform(call: Call): void;

  /**
   * Calls a routine of src/table/routines.ts. Any typed array will do, but WebAssembly copies those
   * that are not views of this machine's memory.
   *
   * @param threads - From `threadsFor`.
   * @param what - Names the work in errors.
   */
  call<Name extends RoutineName>(
    name: Name,
    given: Arguments<Name>,
    threads: number = 1,
    what: string = name,
  ): Answers<Name> {
    try {
      return callBy((call) => this.perform(call), name, given, this.instructionSet, threads);
    } catch (cause) {
      const { code, message } = cause as { code?: string; message?: string };
      if (code === "ENOMEM") throw new MemoryError(`not enough memory for ${what}`, { cause });
      if (code !== "EINVAL") throw cause;
      throw new InputError(`the ${this.backend} back end refused ${what}: ${message}`, { cause });
    }
  }

  /** Tiles change no bit, so a host may prefer others than the planner's. */
  tileRowsOf(pass: Work): number {
    return pass.tileRows;
  }

  free(region: Region): void {
    if (region.bytes === IN_KERNELS) this.call("freeSparse", { matrix: region.address });
    else this.release(region);
  }

  load(source: CsrLike | SparseTriangle, entryBytes: number, wanted: number): ArenaSparse {
    const A = isCsr(source) ? source : source.strict;
    const triangle = isCsr(source) ? undefined : source;
    const shape = !triangle
      ? Shape.General
      : triangle.shape === "lower"
        ? Shape.Lower
        : Shape.Upper;
    if (A.indptr.length !== A.rows + 1) {
      throw new InputError("indptr must have one entry more than there are rows");
    }
    const [planes, entries, what] = [partsOf(A.field), A.indptr[A.rows], "the sparse matrix"];
    const threads = this.threadsFor(LAYOUT_COST * entries, wanted);
    const pattern = { indptr: asIndices(A.indptr), indices: asIndices(A.indices) };
    const form = { cols: A.cols, planes, shape, single: entryBytes === 4 };
    const { matrix, bandwidth } = this.call("planSparse", { ...form, ...pattern }, threads, what);
    const region = { address: matrix, bytes: IN_KERNELS };
    try {
      const [values, inverseDiagonal] = [A.data, triangle?.inverseDiagonal ?? []].map(asDoubles);
      this.call("fillSparse", { matrix, ...pattern, values, inverseDiagonal }, threads, what);
    } catch (error) {
      this.free(region);
      throw error;
    }
    return { region, planes, entries, bandwidth };
  }

  denseKernels(threads: number): DenseKernels {
    return new SmallKernels(new DenseRoutines(this, threads));
  }

  run(work: Work): Small[] {
    return this.runAll([work]);
  }

  runAll(passes: readonly Work[]): Small[] {
    const bytes = Math.max(smallBytesOf(passes), LEAST_SMALL_BYTES);
    const region = this.allocate(bytes, "the workspace");
    try {
      const view = (): Float64Array => this.view(region.address, 8, bytes / 8) as Float64Array;
      const small = view();
      const program = new Program(passes, this, small);
      const { words, tall } = program;
      this.call("runPasses", { words, small, tall }, 1, "a pass over the rows");
      // Memory that is not shared moves when it grows, which empties its views.
      return program.answers(small.length > 0 ? small : view());
    } finally {
      this.release(region);
    }
  }
}
