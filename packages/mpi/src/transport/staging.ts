import koffi from "koffi";

/** Memory that MPI may use after a call has returned, which koffi does not promise of a typed array. */
export class Staging {
  address: bigint = 0n;
  words: Float64Array = new Float64Array(0);

  /** Makes room for `count` words. The old ones are lost. */
  reserve(count: number): void {
    if (count <= this.words.length) return;
    const length = Math.max(count, 2 * this.words.length);
    this.release();
    this.address = koffi.alloc("double", length);
    this.words = new Float64Array(koffi.view(this.address, 8 * length));
  }

  addressOf(word: number): bigint {
    return this.address + BigInt(8 * word);
  }

  release(): void {
    if (this.address) koffi.free(this.address);
    [this.address, this.words] = [0n, new Float64Array(0)];
  }
}
