// The planner computes with addresses, but JavaScript never holds a pointer. An address here is the
// number of a typed array and an offset in it, which the addon checks against that array.
import { type FloatArray, InputError, MemoryError } from "@orthoblock/core";
import type { Locator } from "@orthoblock/kernels/internal";

const SPAN: number = 2 ** 39;
const MOST_ARRAYS: number = 2 ** 53 / SPAN;

export class Addresses implements Locator {
  private readonly arrays: (FloatArray | undefined)[] = [];

  /** Gives the array an address. */
  add(array: FloatArray): number {
    const vacant = this.arrays.indexOf(undefined);
    const number = vacant < 0 ? this.arrays.length : vacant;
    if (number >= MOST_ARRAYS || array.byteLength >= SPAN) {
      throw new MemoryError(`a native space holds ${MOST_ARRAYS} matrices, each below 512 GiB`);
    }
    this.arrays[number] = array;
    return number * SPAN;
  }

  remove(address: number): FloatArray {
    const array = this.arrayAt(address);
    this.arrays[address / SPAN] = undefined;
    return array;
  }

  arrayAt(address: number): FloatArray {
    const array = this.arrays[Math.floor(address / SPAN)];
    if (!array) throw new InputError("the block was released");
    return array;
  }

  offsetOf(address: number): number {
    return address - Math.floor(address / SPAN) * SPAN;
  }

  view(address: number, entryBytes: number, length: number): FloatArray {
    const { buffer, byteOffset } = this.arrayAt(address);
    const Type = entryBytes === 8 ? Float64Array : Float32Array;
    return new Type(buffer as ArrayBuffer, byteOffset + this.offsetOf(address), length);
  }
}
