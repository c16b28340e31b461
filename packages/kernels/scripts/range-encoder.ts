// Writes what the decoder in src/unpack.ts reads.
import { CHANCE_BITS, LEAST_RANGE, learned, newModel } from "../src/range-coding.js";

export function sevenBitBytes(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...sevenBitBytes(value >>> 7)];
}

export class RangeEncoder {
  /** The low end of the range, in base 256. */
  readonly digits: number[] = [];
  private readonly model: Uint16Array = newModel();
  private range: number = 1;

  byte(context: number, value: number): void {
    for (let shift = 7; shift >= 0; shift--) {
      for (; this.range < LEAST_RANGE; this.range *= 256) this.digits.push(0);
      const place = (context << 8) | ((256 | value) >> (shift + 1));
      const bound = (this.range >> CHANCE_BITS) * (this.model[place] >> 2);
      const bit = (value >> shift) & 1;
      if (bit) this.raise(bound);
      this.range = bit ? this.range - bound : bound;
      this.model[place] = learned(this.model[place], bit);
    }
  }

  number(context: number, value: number): void {
    for (const [k, byte] of sevenBitBytes(value).entries()) this.byte(context + k, byte);
  }

  private raise(by: number): void {
    for (let k = this.digits.length - 1, carry = by; carry > 0; k--) {
      carry += this.digits[k];
      this.digits[k] = carry % 256;
      carry = Math.floor(carry / 256);
    }
  }
}
