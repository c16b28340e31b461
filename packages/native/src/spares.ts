import { allocateArray } from "@orthoblock/core";
import { Size } from "@orthoblock/kernels";
import type { Addon } from "./addon.js";

/** Spares may exceed the most that was ever in use by this share, and by this many bytes. */
const SLACK: number = 0.25;
const SLACK_BYTES: number = 2 ** 25;
const MOST_SPARES: number = 128;
const IDLE_MILLISECONDS: number = 1000;

/** A zeroed array that starts on a cache line, in huge pages if it is large. */
export function alignedArray(addon: Addon, bytes: number, what: string): Float64Array {
  const length = Math.ceil(bytes / 8);
  const padded = allocateArray(Float64Array, length + Size.CacheLine / 8, what);
  const answer = new Float64Array(2);
  addon.prepare(answer, padded);
  return padded.subarray(answer[0] / 8, answer[0] / 8 + length);
}

/**
 * Arrays are used again, because touching a fresh page costs more than the arithmetic on it. Those
 * that are let go return their pages at once: the garbage collector may come much later.
 */
export class Spares {
  /** Oldest first. */
  private readonly idle: Float64Array[] = [];
  private bytesInUse: number = 0;
  private mostInUse: number = 0;
  private sweep: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly addon: Addon) {}

  get idleBytes(): number {
    return this.idle.reduce((sum, array) => sum + array.byteLength, 0);
  }

  /** An aligned array of at least this size, with unspecified entries. */
  take(bytes: number, what: string): Float64Array {
    const array = this.takeSpare(bytes) ?? this.takeFresh(bytes, what);
    this.bytesInUse += array.byteLength;
    this.mostInUse = Math.max(this.mostInUse, this.bytesInUse);
    return array;
  }

  give(array: Float64Array): void {
    this.bytesInUse -= array.byteLength;
    if (this.idle.push(array) > MOST_SPARES) this.dropOldest();
    if (this.sweep) return;
    this.sweep = setTimeout(() => {
      while (this.idle.length > 0) this.dropOldest();
      [this.sweep, this.mostInUse] = [undefined, this.bytesInUse];
    }, IDLE_MILLISECONDS);
    this.sweep.unref?.();
  }

  /** The smallest that serves, unless it is more than twice as large. */
  private takeSpare(bytes: number): Float64Array | undefined {
    let [best, bestBytes] = [-1, 2 * bytes + Size.CacheLine];
    for (let k = 0; k < this.idle.length; k++) {
      const size = this.idle[k].byteLength;
      if (size >= bytes && size <= bestBytes) [best, bestBytes] = [k, size];
    }
    return best < 0 ? undefined : this.idle.splice(best, 1)[0];
  }

  private takeFresh(bytes: number, what: string): Float64Array {
    const needed = this.bytesInUse + bytes;
    const allowed = (1 + SLACK) * Math.max(this.mostInUse, needed) + SLACK_BYTES;
    while (needed + this.idleBytes > allowed) this.dropOldest();
    return alignedArray(this.addon, bytes, what);
  }

  private dropOldest(): void {
    this.addon.discard(this.idle.shift() as Float64Array);
  }
}
