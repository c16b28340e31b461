// What the C kernels need around them in WebAssembly: memory from the arena, threads from the pool,
// and copies of the arrays that lie outside.
import { Arena, type Region, roundUp } from "./arena.js";
import type { Call, KernelArray } from "./calls.js";
import { instantiate, type Kernels } from "./kernels.js";
import { Size } from "./table/layout.js";
import { Pool } from "./threads/pool.js";

/** An `Array` of c/base.h is its address, its bytes and the kind of its entries. */
const ARRAY_WORDS: number = 3;

function entriesOf(array: KernelArray): number {
  return array instanceof Int32Array ? 1 : array instanceof Float32Array ? 2 : 3;
}

export class WasmHost {
  readonly arena: Arena;
  readonly pool: Pool;
  private readonly kernels: Kernels;
  private readonly stackTop: number;
  private readonly lent: Map<number, Region> = new Map();
  /** An error must not pass through the C, which would then free nothing. It waits here. */
  private failure: unknown;

  constructor(module: WebAssembly.Module, memory: WebAssembly.Memory) {
    this.kernels = instantiate(module, memory, {
      allocateBytes: (bytes) => this.deferringErrors(() => this.lend(bytes >>> 0)),
      free: (address) => this.takeBack(address >>> 0),
      shareChunks: (job, chunks, threads) =>
        this.deferringErrors(() => {
          this.pool.run({ address: job, chunks, threads });
          return 0;
        }),
    });
    this.stackTop = this.kernels.__stack_pointer.value;
    this.arena = new Arena(memory, this.kernels.__heap_base.value);
    this.pool = new Pool(module, this.arena, this.kernels);
  }

  perform({ words, arrays, firstWritten }: Call): void {
    const { arena, kernels } = this;
    const all = [words, ...arrays];
    // These are read first, because making room for the copies may empty the arena's views.
    const list: number[] = [];
    const copied: number[] = [];
    let bytes = roundUp(4 * ARRAY_WORDS * all.length, Size.CacheLine);
    for (let k = 0; k < all.length; k++) {
      const array = all[k];
      const inside = arena.holds(array);
      list.push(inside ? array.byteOffset : bytes, array.byteLength, entriesOf(array));
      if (inside) continue;
      copied.push(k);
      bytes += roundUp(array.byteLength, Size.CacheLine);
    }
    const region = arena.allocate(bytes, "the kernels' copy of their input");
    try {
      for (const k of copied) {
        list[ARRAY_WORDS * k] += region.address;
        arena.write(list[ARRAY_WORDS * k], all[k]);
      }
      arena.words.set(list, region.address / 4);
      const fault = kernels.perform(region.address, all.length);
      if (fault !== 0) throw this.refusal(fault);
      for (let k = 0; k < words.length; k++) words[k] = arena.doubles[list[0] / 8 + k];
      for (const k of copied)
        if (k > firstWritten) all[k].set(arena.like(all[k], list[ARRAY_WORDS * k]));
    } catch (error) {
      kernels.__stack_pointer.value = this.stackTop;
      this.failure ??= error;
    } finally {
      arena.free(region);
    }
    const { failure } = this;
    this.failure = undefined;
    if (failure) throw failure;
  }

  private refusal(fault: number): Error {
    const text = new Uint8Array(this.arena.memory.buffer, fault, 256);
    const message = String.fromCharCode(...text.subarray(0, text.indexOf(0)));
    const code = fault === this.kernels.outOfMemory() ? "ENOMEM" : "EINVAL";
    return Object.assign(new Error(message), { code });
  }

  private deferringErrors(service: () => number): number {
    try {
      return this.failure ? 0 : service();
    } catch (error) {
      this.failure = error;
      return 0;
    }
  }

  private lend(bytes: number): number {
    const region = this.arena.allocate(bytes, "the kernels' own data");
    this.lent.set(region.address, region);
    return region.address;
  }

  private takeBack(address: number): void {
    const region = this.lent.get(address);
    if (region && this.lent.delete(address)) this.arena.free(region);
  }
}
