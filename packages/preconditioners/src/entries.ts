import type { Arithmetic, CsrLike, Scalar } from "@orthoblock/core";

/** Stored entry `k` of `A`, rounded to the arithmetic. */
export function entryOf(arithmetic: Arithmetic, { data, field }: CsrLike, k: number): Scalar {
  return field === "complex"
    ? arithmetic.from(data[2 * k], data[2 * k + 1])
    : arithmetic.from(data[k]);
}
