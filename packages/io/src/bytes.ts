/** A few bytes as a string of one character each, for matching signatures and headers. */
export function latin1(bytes: Uint8Array): string {
  return Array.from(bytes, (byte: number): string => String.fromCharCode(byte)).join("");
}

/** Gathers bytes across the borders of chunks, up to a fixed capacity. */
export class ByteWindow {
  readonly bytes: Uint8Array;
  length: number = 0;

  constructor(capacity: number) {
    this.bytes = new Uint8Array(capacity);
  }

  get isFull(): boolean {
    return this.length === this.bytes.length;
  }

  get content(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  /** Appends as much of `chunk` as fits, and returns the rest. */
  fill(chunk: Uint8Array): Uint8Array {
    const taken = chunk.subarray(0, this.bytes.length - this.length);
    this.bytes.set(taken, this.length);
    this.length += taken.length;
    return chunk.subarray(taken.length);
  }

  /** Forgets the first `count` bytes. */
  drop(count: number): void {
    this.bytes.copyWithin(0, count, this.length);
    this.length -= count;
  }
}
