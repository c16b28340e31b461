import { type Arithmetic, InputError, type Scalar } from "@orthoblock/core";

/** A preconditioner would have to divide by zero, or by so little that it overflows. */
export class ZeroPivotError extends InputError {
  override name: string = "ZeroPivotError";

  /** @param row - Counting from 0. */
  constructor(
    readonly preconditioner: string,
    readonly row: number,
  ) {
    super(
      `${preconditioner} met a zero pivot in row ${row + 1} (counting from 1); ` +
        "reorder the rows so that the diagonal has no zeros, or solve without it",
    );
  }
}

/** 1/pivot, or a `ZeroPivotError`. */
export function invertPivot(
  arithmetic: Arithmetic,
  pivot: Scalar,
  id: string,
  row: number,
): Scalar {
  const inverse = arithmetic.divide(arithmetic.one, pivot);
  if (Number.isFinite(arithmetic.magnitude(inverse))) return inverse;
  throw new ZeroPivotError(id, row);
}
