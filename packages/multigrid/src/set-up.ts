import {
  allocateArray,
  type CsrMatrix,
  type Field,
  MemoryError,
  partsOf,
  type Space,
} from "@orthoblock/core";
import type { Region } from "@orthoblock/kernels";
import {
  type Answers,
  type Arguments,
  kernelsOf,
  type RoutineName,
  type SpaceKernels,
} from "@orthoblock/kernels/internal";

/** Multiply-adds that take as long as a routine spends on one entry. */
const ENTRY_COST: number = 32;

/** A matrix under the names that the routines use. */
export function arraysOf({ indptr, indices, data }: CsrMatrix): {
  indptr: Int32Array;
  indices: Int32Array;
  values: Float64Array;
} {
  return { indptr, indices, values: data };
}

export function asProduct({ indptr, indices, data }: CsrMatrix): {
  productIndptr: Int32Array;
  productIndices: Int32Array;
  productValues: Float64Array;
} {
  return { productIndptr: indptr, productIndices: indices, productValues: data };
}

/** The same matrix without the room after its last entry. */
export function trimmed(A: CsrMatrix): CsrMatrix {
  const entries = A.indptr[A.rows];
  const data = A.data.subarray(0, entries * partsOf(A.field));
  return { ...A, indices: A.indices.subarray(0, entries), data };
}

/** The kernels, and arrays in their memory, which need no copy and come without fresh pages. */
export class SetUp {
  private readonly kernels: SpaceKernels;
  private readonly lent: { readonly array: ArrayBufferView; readonly region: Region }[] = [];

  constructor(space: Space) {
    this.kernels = kernelsOf(space);
  }

  /** @param entries - How many it works through. */
  call<Name extends RoutineName>(
    name: Name,
    given: Arguments<Name>,
    entries: number,
  ): Answers<Name> {
    const { machine, threads } = this.kernels;
    const sharing = machine.threadsFor(ENTRY_COST * entries, threads);
    return machine.call(name, given, sharing, "the set-up of multigrid");
  }

  /** With unspecified entries, as are the next two. */
  doubles(length: number): Float64Array {
    const { machine } = this.kernels;
    const what = "the set-up of multigrid";
    if (!machine.hasLastingViews) return allocateArray(Float64Array, length, what);
    const region = machine.allocate(8 * Math.max(length, 1), what);
    const array = machine.view(region.address, 8, length) as Float64Array;
    this.lent.push({ array, region });
    return array;
  }

  integers(length: number): Int32Array {
    const { buffer, byteOffset } = this.doubles(Math.ceil(length / 2));
    return new Int32Array(buffer, byteOffset, length);
  }

  matrix(rows: number, cols: number, entries: number, field?: Field): CsrMatrix {
    if (entries >= 2 ** 31) {
      throw new MemoryError(
        `a level of multigrid would have ${entries} entries, which is past 2³¹`,
      );
    }
    const [indptr, indices] = [this.integers(rows + 1), this.integers(entries)];
    return { rows, cols, indptr, indices, data: this.doubles(entries * partsOf(field)), field };
  }

  /** Takes back those of these arrays, and of these matrices' arrays, that it has lent. */
  takeBack(...given: (ArrayBufferView | CsrMatrix | undefined)[]): void {
    for (const each of given) {
      if (each && "indptr" in each) this.takeBack(each.indptr, each.indices, each.data);
      if (!ArrayBuffer.isView(each)) continue;
      const index = this.lent.findIndex(
        ({ array }) => array.buffer === each.buffer && array.byteOffset === each.byteOffset,
      );
      if (index >= 0) this.kernels.machine.free(this.lent.splice(index, 1)[0].region);
    }
  }

  close(): void {
    for (const { region } of this.lent.splice(0)) this.kernels.machine.free(region);
  }
}

/** For a part that may keep the matrix. */
export function copyOf(A: CsrMatrix): CsrMatrix {
  return { ...A, indptr: A.indptr.slice(), indices: A.indices.slice(), data: A.data.slice() };
}
