import { InputError } from "./errors.js";

const ROTATIONS: readonly number[] = [13, 15, 26, 6, 17, 29, 16, 24];
const KEY_PARITY: number = 0x1bd11bda;

/**
 * Random numbers addressed by index: the same seed, stream and index give the same number, in any
 * order and on any thread.
 *
 * @see Threefry-2×32 with 20 rounds, of Salmon, Moraes, Dror and Shaw, "Parallel random numbers:
 *   as easy as 1, 2, 3", 2011.
 */
export class Random {
  private readonly keys: Int32Array;
  private readonly words: Uint32Array = new Uint32Array(2);

  /** Streams of one seed are independent. Both are whole numbers below 2³². */
  constructor(seed: number, stream: number = 0) {
    if (seed !== seed >>> 0) {
      throw new InputError(`seed must be a whole number from 0 to 4294967295, got ${seed}`);
    }
    this.keys = Int32Array.of(seed, stream, seed ^ stream ^ KEY_PARITY);
  }

  /** 64 random bits, as two words that the next call overwrites. */
  bits(index: number): Uint32Array {
    const { keys, words } = this;
    let a = ((index | 0) + keys[0]) | 0;
    let b = (Math.floor(index / 2 ** 32) + keys[1]) | 0;
    for (let group = 1; group <= 5; group++) {
      const first = group & 1 ? 0 : 4;
      for (let round = first; round < first + 4; round++) {
        a = (a + b) | 0;
        b = ((b << ROTATIONS[round]) | (b >>> (32 - ROTATIONS[round]))) ^ a;
      }
      a = (a + keys[group % 3]) | 0;
      b = (b + keys[(group + 1) % 3] + group) | 0;
    }
    words[0] = a;
    words[1] = b;
    return words;
  }

  /** Uniform on [0, 1). */
  uniform(index: number): number {
    const words = this.bits(index);
    return ((words[0] >>> 11) * 2 ** 32 + words[1]) / 2 ** 53;
  }

  /** Standard normal, by the Box-Muller transform. */
  normal(index: number): number {
    const words = this.bits(index);
    const radius = Math.sqrt(-2 * Math.log((words[0] + 0.5) / 2 ** 32));
    return radius * Math.cos((2 * Math.PI * words[1]) / 2 ** 32);
  }
}
