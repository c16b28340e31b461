import type { Field } from "@orthoblock/core";
import { FormatError, quote } from "../errors.js";

type Load = (view: DataView, at: number, isLittleEndian: boolean) => number;

/** How a file stores its numbers. A complex entry is two of them. */
export interface Dtype {
  readonly field: Field;
  readonly numberBytes: number;
  readonly isLittleEndian: boolean;
  readonly load: Load;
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
const LOADS: Readonly<Record<string, Load | undefined>> = {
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

function whyUnsupported(descr: string): string {
  if (/^.?O/.test(descr)) return "holds pickled Python objects, which are never loaded";
  if (/^.?(f12|f16|c24|c32)$/.test(descr)) {
    return "is a long double, whose layout depends on the machine that wrote it";
  }
  return "is not a numeric type";
}

/** Understands a `descr` such as "<f8". */
export function parseDtype(descr: string): Dtype {
  const [, order, kind, size] = /^([<>|=]?)([biufc])(\d+)$/.exec(descr) ?? [];
  const isComplex = kind === "c";
  const numberBytes = Number(size) / (isComplex ? 2 : 1);
  const load = LOADS[`${isComplex ? "f" : kind}${numberBytes}`];
  if (!load) {
    const advice = "convert the array to float64 or complex128";
    throw new FormatError(`the dtype ${quote(descr)} ${whyUnsupported(descr)}; ${advice}`);
  }
  return {
    field: isComplex ? "complex" : "real",
    numberBytes,
    isLittleEndian: order !== ">",
    load,
  };
}
