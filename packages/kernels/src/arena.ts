import { type FloatArray, formatBytes, MemoryError, requireMemory } from "@orthoblock/core";
import type { KernelArray } from "./calls.js";
import { Size } from "./table/layout.js";

export const PAGE_BYTES: number = 2 ** 16;
export const MOST_PAGES: number = 2 ** 16;
/** The last page stays free, so that no address just past an array wraps around. */
const MOST_BYTES: number = (MOST_PAGES - 1) * PAGE_BYTES;

/** A range of the arena, in bytes. @internal */
export interface Region {
  readonly address: number;
  readonly bytes: number;
}

/** @internal */
export function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

/**
 * The one WebAssembly memory of the process. Freed ranges are used again, lowest first, because
 * touching a fresh page costs more than the arithmetic on it.
 */
export class Arena {
  // Growing replaces the views, so nobody may keep one across an allocation.
  words!: Uint32Array;
  doubles!: Float64Array;
  private singles!: Float32Array;
  /** In order of address. */
  private readonly regions: Region[] = [];

  /** Shared memory gets a new buffer when it grows, and views of the earlier ones stay valid. */
  private readonly buffers: WeakSet<ArrayBufferLike> = new WeakSet();

  /** @param start - Where the free memory begins. */
  constructor(
    readonly memory: WebAssembly.Memory,
    private readonly start: number,
  ) {
    this.makeViews();
  }

  get pages(): number {
    return this.words.byteLength / PAGE_BYTES;
  }

  get bytesInUse(): number {
    return this.regions.reduce((sum, region) => sum + region.bytes, 0);
  }

  /** The whole memory as entries of this many bytes. */
  entries(entryBytes: number): FloatArray {
    return entryBytes === 8 ? this.doubles : this.singles;
  }

  holds(array: KernelArray): boolean {
    return this.buffers.has(array.buffer);
  }

  write(address: number, array: KernelArray): void {
    if (array instanceof Float64Array) this.doubles.set(array, address / 8);
    else this.like(array, address).set(array);
  }

  /** The entries at an address, of the type and number that `array` has. */
  like(array: KernelArray, address: number): KernelArray {
    const Type = array.constructor as Float64ArrayConstructor;
    return new Type(this.words.buffer, address, array.length);
  }

  /** A range with unspecified contents that starts on a cache line. `what` names it in errors. */
  allocate(size: number, what: string): Region {
    const bytes = roundUp(Math.max(size, 1), Size.CacheLine);
    let address = roundUp(this.start, Size.CacheLine);
    let index = 0;
    for (; index < this.regions.length && this.regions[index].address < address + bytes; index++) {
      address = this.regions[index].address + this.regions[index].bytes;
    }
    if (address + bytes > this.words.byteLength) this.grow(address + bytes, bytes, what);
    const region = { address, bytes };
    this.regions.splice(index, 0, region);
    return region;
  }

  /** Does nothing for a region that is free already. */
  free(region: Region): void {
    const index = this.regions.indexOf(region);
    if (index >= 0) this.regions.splice(index, 1);
  }

  private grow(end: number, bytes: number, what: string): void {
    const refusal = (limit: string, cause?: unknown): MemoryError => {
      const besides =
        this.regions.length > 0 ? ` besides ${formatBytes(this.bytesInUse)} in use` : "";
      return new MemoryError(
        `not enough memory: ${what} needs ${formatBytes(bytes)}${besides}, and ${limit}; ` +
          "precision float32 halves the size, and the back ends native and js have no such limit",
        { cause },
      );
    };
    if (end > MOST_BYTES) throw refusal("WebAssembly memory ends at 4 GiB");
    requireMemory(end - this.words.byteLength, what);
    try {
      this.memory.grow(Math.ceil(end / PAGE_BYTES) - this.pages);
    } catch (cause) {
      throw refusal("WebAssembly memory cannot grow that far here", cause);
    }
    this.makeViews();
  }

  private makeViews(): void {
    const { buffer } = this.memory;
    this.buffers.add(buffer);
    this.words = new Uint32Array(buffer);
    this.doubles = new Float64Array(buffer);
    this.singles = new Float32Array(buffer);
  }
}
