import { FormatError } from "../errors.js";
import type { Expansion } from "./expansion.js";

/**
 * A parser that pauses whenever it needs the file's next chunk, and is resumed with that chunk, or
 * with nothing at the end. So one parser serves both synchronous and asynchronous callers.
 */
export type Pull<T> = Generator<void, T, Uint8Array | undefined>;

/** Gives more bytes, if it can no more than `most`, and none only at the end. */
type Refill = (most: number) => Pull<Uint8Array>;

export const NO_BYTES: Uint8Array = new Uint8Array(0);
const PIECE_BYTES: number = 2 ** 16;

/** Bytes that are read once, in order. A view that it hands out is valid until the next call. */
export class ByteSource {
  /** How many bytes have been consumed. */
  position: number = 0;
  private peeked: Uint8Array = NO_BYTES;
  private pending: Uint8Array = NO_BYTES;

  /** @param expansion - Watches whatever is decompressed out of this source. */
  constructor(
    private readonly refill: Refill,
    readonly expansion: Expansion,
  ) {}

  /** Some of the next bytes, not yet consumed: none only at the end. */
  *look(most: number = PIECE_BYTES): Pull<Uint8Array> {
    if (this.peeked.length > 0) return this.peeked.subarray(0, most);
    if (this.pending.length === 0) this.pending = yield* this.refill(most);
    return this.pending.subarray(0, most);
  }

  /** Consumes the first `count` of the bytes that `look` gave. */
  advance(count: number): void {
    if (this.peeked.length > 0) this.peeked = this.peeked.subarray(count);
    else this.pending = this.pending.subarray(count);
    this.position += count;
  }

  *next(most: number = PIECE_BYTES): Pull<Uint8Array> {
    const bytes = yield* this.look(Math.min(most, PIECE_BYTES));
    this.advance(bytes.length);
    return bytes;
  }

  *isAtEnd(): Pull<boolean> {
    return (yield* this.look(1)).length === 0;
  }

  /** Fills `target` as far as the source goes, and returns how far that is. */
  *fill(target: Uint8Array): Pull<number> {
    let filled = 0;
    while (filled < target.length) {
      const bytes = yield* this.next(target.length - filled);
      if (bytes.length === 0) break;
      target.set(bytes, filled);
      filled += bytes.length;
    }
    return filled;
  }

  /** A copy of the next `count` bytes, or of all that are left, without consuming them. */
  *peek(count: number): Pull<Uint8Array> {
    const bytes = new Uint8Array(Math.max(count, this.peeked.length));
    const filled = yield* this.fill(bytes);
    this.peeked = bytes.subarray(0, filled);
    this.position -= filled;
    return this.peeked.subarray(0, count);
  }

  /** A copy of exactly `count` bytes, which are `what` in the message if they are missing. */
  *take(count: number, what: string): Pull<Uint8Array> {
    const bytes = new Uint8Array(count);
    if ((yield* this.fill(bytes)) < count) throw new FormatError(`truncated in ${what}`);
    return bytes;
  }

  *skipRest(): Pull<void> {
    while ((yield* this.next()).length > 0);
  }

  /** The next `length` bytes as a source of their own, which refuses to end early. */
  slice(length: number, what: string): ByteSource {
    const whole: ByteSource = this;
    let left = length;
    return new ByteSource(function* (most: number): Pull<Uint8Array> {
      if (left === 0) return NO_BYTES;
      const bytes = yield* whole.next(Math.min(most, left));
      if (bytes.length === 0) throw new FormatError(`truncated in ${what}`);
      left -= bytes.length;
      return bytes;
    }, this.expansion);
  }
}
