import { ffi } from "./ffi.js";

/** Memory that MPI may use after a call has returned, which koffi does not promise of a typed array. */
export class Staging {
  address: bigint = 0n;
  words: Float64Array = new Float64Array(0);

  /** Makes room for `count` words. The old ones are lost. */
  reserve(count: number): void {
    if (count <= this.words.length) return;
    const length = Math.max(count, 2 * this.words.length);
    this.release();
    this.address = ffi().alloc("double", length);
    this.words = new Float64Array(ffi().view(this.address, 8 * length));
  }

  addressOf(word: number): bigint {
    return this.address + BigInt(8 * word);
  }

  release(): void {
    if (this.address) ffi().free(this.address);
    [this.address, this.words] = [0n, new Float64Array(0)];
  }
}
