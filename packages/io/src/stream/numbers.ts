import { requireMemory } from "@orthoblock/core";
import { viewOf } from "../bytes.js";
import { FormatError } from "../errors.js";
import { grow } from "../grow.js";
import type { ByteSource, Pull } from "./source.js";

type Load = (view: DataView, at: number, isLittleEndian: boolean) => number;

/** How a file stores a number. */
export interface NumberType {
  /** NumPy's kind and size in bytes, such as "f8". */
  readonly code: string;
  readonly isLittleEndian: boolean;
}

function fromFloat16(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 0x1f;
  const fraction = bits & 0x3ff;
  if (exponent === 0x1f) return fraction === 0 ? sign * Number.POSITIVE_INFINITY : Number.NaN;
  const steps = exponent === 0 ? fraction : (0x400 + fraction) * (1 << (exponent - 1));
  return (sign * steps) / (1 << 24);
}

/** By NumPy's kind and size in bytes. */
const LOADS: Readonly<Record<string, Load>> = {
  b1: (view: DataView, at: number): number => (view.getUint8(at) === 0 ? 0 : 1),
  i1: (view: DataView, at: number): number => view.getInt8(at),
  u1: (view: DataView, at: number): number => view.getUint8(at),
  i2: (view: DataView, at: number, le: boolean): number => view.getInt16(at, le),
  u2: (view: DataView, at: number, le: boolean): number => view.getUint16(at, le),
  i4: (view: DataView, at: number, le: boolean): number => view.getInt32(at, le),
  u4: (view: DataView, at: number, le: boolean): number => view.getUint32(at, le),
  i8: (view: DataView, at: number, le: boolean): number => Number(view.getBigInt64(at, le)),
  u8: (view: DataView, at: number, le: boolean): number => Number(view.getBigUint64(at, le)),
  f2: (view: DataView, at: number, le: boolean): number => fromFloat16(view.getUint16(at, le)),
  f4: (view: DataView, at: number, le: boolean): number => view.getFloat32(at, le),
  f8: (view: DataView, at: number, le: boolean): number => view.getFloat64(at, le),
};

const BATCH: number = 2 ** 13;
const HOST_IS_LITTLE_ENDIAN: boolean = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

export const isNumberCode = (code: string): boolean => Object.hasOwn(LOADS, code);
export const bytesOf = (code: string): number => Number(code.slice(1));

/**
 * Reads `count` items of `parts` numbers each. Memory follows the bytes that arrive.
 *
 * @param what - The items, in the plural, for messages.
 */
export function* readNumbers(
  source: ByteSource,
  { code, isLittleEndian }: NumberType,
  count: number,
  what: string,
  parts: number = 1,
): Pull<Float64Array> {
  const [load, size, total] = [LOADS[code], bytesOf(code), count * parts];
  requireMemory(8 * total, `the declared array of ${count} ${what}`);
  const isNative = code === "f8" && isLittleEndian === HOST_IS_LITTLE_ENDIAN;
  const buffer = new Uint8Array(Math.min(BATCH, total) * size);
  let data: Float64Array = new Float64Array(0);
  for (let at = 0; at < total; at += BATCH) {
    const batch = Math.min(BATCH, total - at);
    const filled = yield* source.fill(buffer.subarray(0, batch * size));
    if (filled < batch * size) {
      const present = Math.floor((at + filled / size) / parts);
      throw new FormatError(`truncated: ${count} ${what} declared, ${present} present`);
    }
    data = grow(data, at + batch, total);
    if (isNative) data.set(new Float64Array(buffer.buffer, 0, batch), at);
    else loadAll(load, viewOf(buffer), size, isLittleEndian, data.subarray(at, at + batch));
  }
  return data;
}

function loadAll(load: Load, view: DataView, size: number, le: boolean, out: Float64Array): void {
  for (let k = 0; k < out.length; k++) out[k] = load(view, k * size, le);
}
