import { InputError } from "@orthoblock/core";
import type { Entries } from "./matrix/entries.js";

/** A preconditioner would have to divide by zero, or by so little that it overflows. */
export class ZeroPivotError extends InputError {
  override name: string = "ZeroPivotError";

  /**
   * @param row - Of the caller's matrix, counting from 0.
   * @param overflowedIn - The arithmetic whose range the row left, if its pivot is not plainly zero.
   */
  constructor(
    readonly preconditioner: string,
    readonly row: number,
    readonly overflowedIn?: string,
  ) {
    const place = `in row ${row + 1} (counting from 1)`;
    const fault = overflowedIn
      ? `overflowed ${overflowedIn} ${place}: a pivot is nearly zero, or the matrix is badly scaled`
      : `met a zero pivot ${place}`;
    const advice =
      preconditioner === "auto"
        ? "scale it, or apply the preconditioner in float64"
        : "the preconditioner auto permutes, scales and pivots";
    super(`${preconditioner} ${fault}; ${advice}`);
  }
}

/** Runs `work` on a matrix whose row i is row `order[i]` of the caller's, so that errors name that. */
export function inCallersRows<T>(order: ArrayLike<number> | undefined, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(order && error instanceof ZeroPivotError)) throw error;
    throw new ZeroPivotError(error.preconditioner, order[error.row], error.overflowedIn);
  }
}

/** Replaces entry `row` of `pivots` with its reciprocal. */
export function invertPivot(entries: Entries, pivots: Float64Array, row: number, id: string): void {
  const size = entries.size(pivots, row);
  if (size === 0) throw new ZeroPivotError(id, row);
  if (!Number.isFinite(size + 1 / size)) throw new ZeroPivotError(id, row, "float64");
  entries.invert(pivots, row);
}

/** What `work` returns, or nothing if it throws a `ZeroPivotError`. */
export function unlessPivotFails<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof ZeroPivotError) return undefined;
    throw error;
  }
}
