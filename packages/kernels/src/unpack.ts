import { CHANCE_BITS, Context, LEAST_RANGE, learned, newModel } from "./range-coding.js";

class Decoder {
  private readonly model: Uint16Array = newModel();
  private range: number = 1;
  private code: number = 0;
  private next: number = 0;

  constructor(private readonly text: string) {}

  byte(context: number): number {
    const { model, text } = this;
    let { range, code } = this;
    let node = 1;
    while (node < 256) {
      for (; range < LEAST_RANGE; range *= 256) code = code * 256 + text.charCodeAt(this.next++);
      const place = (context << 8) | node;
      const bound = (range >> CHANCE_BITS) * (model[place] >> 2);
      const bit = code < bound ? 0 : 1;
      if (bit) code -= bound;
      range = bit ? range - bound : bound;
      model[place] = learned(model[place], bit);
      node = 2 * node + bit;
    }
    this.range = range;
    this.code = code;
    return node & 255;
  }

  number(context: number): number {
    for (let value = 0, k = 0; ; k++) {
      const byte = this.byte(context + k);
      value |= (byte & 127) << (7 * k);
      if (byte < 128) return value;
    }
  }
}

/**
 * Undoes scripts/pack.ts. The two modules repeat themselves and each other, and a host's own
 * decompression is not synchronous everywhere.
 *
 * The range-coded text is the length, and then pieces: a count of new bytes, those bytes, and the length
 * and distance of a copy of earlier ones. Distance 0 repeats the last. Numbers have seven bits a byte,
 * lowest first.
 */
export function unpack(base64: string): Uint8Array<ArrayBuffer> {
  const decoder = new Decoder(atob(base64));
  const bytes = new Uint8Array(decoder.number(Context.Length));
  for (let at = 0, distance = 0; at < bytes.length; ) {
    for (let count = decoder.number(Context.Count); count > 0; count--, at++) {
      bytes[at] = decoder.byte(at && bytes[at - 1]);
    }
    const length = decoder.number(Context.Length);
    distance = decoder.number(Context.Distance) || distance;
    bytes.copyWithin(at, at - distance, at - distance + length);
    at += length;
  }
  return bytes;
}
