import type { Field } from "@orthoblock/core";
import { FormatError, quote } from "../errors.js";
import { isNumberCode, type NumberType } from "../stream/numbers.js";

/** How an array stores its entries. A complex entry is two numbers. */
export interface Dtype extends NumberType {
  readonly field: Field;
}

export const isLongDouble = (code: string): boolean => code === "f12" || code === "f16";

/** Understands a `descr` such as "<f8". */
export function parseDtype(descr: string): Dtype {
  const [, order, kind, size] = /^([<>|=]?)([biufc])(\d+)$/.exec(descr) ?? [];
  const code = kind === "c" ? `f${Number(size) / 2}` : `${kind}${size}`;
  if (isNumberCode(code) || isLongDouble(code)) {
    return { field: kind === "c" ? "complex" : "real", code, isLittleEndian: order !== ">" };
  }
  const fault = /^.?O/.test(descr)
    ? "holds pickled Python objects, which are never loaded"
    : "is not a numeric type";
  const advice = "convert the array to float64 or complex128";
  throw new FormatError(`the dtype ${quote(descr)} ${fault}; ${advice}`);
}
