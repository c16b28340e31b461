import { allocateArray, type DenseMatrix, InputError } from "@orthoblock/core";

/** A value as an error message may show it. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 40));
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) return String(value);
  return Array.isArray(value) ? "an array" : "an object";
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** Copying would turn null into 0 and "1" into 1 without a word. */
export function checkNumbers(list: unknown, name: string): asserts list is ArrayLike<number> {
  if (!isList(list))
    throw new InputError(`${name} must be an array of numbers, got ${describe(list)}`);
  const uncertain = Array.isArray(list) ? list.length : Math.min(list.length, 1);
  for (let k = 0; k < uncertain; k++) {
    if (typeof list[k] !== "number") {
      throw new InputError(`${name}[${k}] is ${describe(list[k])}, not a number`);
    }
  }
}

/** Indices as numbers, or as the 64-bit integers that NumPy and Arrow hand over. */
export type Indices = ArrayLike<number> | ArrayLike<bigint>;

/** Checked indices. Only 64-bit integers are copied. */
export function toIndices(list: unknown, name: string): ArrayLike<number> {
  const isTyped = list instanceof BigInt64Array || list instanceof BigUint64Array;
  if (!isList(list) || !(isTyped || typeof list[0] === "bigint")) {
    checkNumbers(list, name);
    return list;
  }
  const numbers = allocateArray(Int32Array, list.length, name);
  for (let k = 0; k < list.length; k++) {
    const index = list[k];
    if (typeof index !== "bigint" || BigInt.asIntN(32, index) !== index) {
      throw new InputError(`${name}[${k}] is ${describe(index)}, not a BigInt index below 2³¹`);
    }
    numbers[k] = Number(index);
  }
  return numbers;
}

export function checkShape(
  { rows, cols, field }: Pick<DenseMatrix, "rows" | "cols" | "field">,
  name: string,
): void {
  if (!(Number.isInteger(rows) && rows >= 0 && Number.isInteger(cols) && cols >= 0)) {
    const sizes = `${describe(rows)} and ${describe(cols)}`;
    throw new InputError(`${name}.rows and ${name}.cols must be whole numbers, got ${sizes}`);
  }
  if (field !== undefined && field !== "real" && field !== "complex") {
    throw new InputError(`${name}.field must be "real" or "complex", got ${describe(field)}`);
  }
}
