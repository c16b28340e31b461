// Rectangular operators with their adjoints, from what the caller gives.
import { type CsrLike, type Field, InputError, isCsr, type Space, sibling } from "@orthoblock/core";
import type { Adjoinable } from "@orthoblock/krylov/internal";
import { fromDense } from "@orthoblock/sparse";
import { isForeign } from "../input/foreign.js";
import { type DenseLike, type MatrixInput, toMatrix } from "../input/matrix.js";
import { checkShape } from "../input/values.js";
import { spreadOf } from "../ranks.js";
import { FunctionOperator, type OperatorFunction } from "../solve/function-operator.js";

/** A matrix that is known only by its products. */
export interface MatrixFree {
  readonly rows: number;
  readonly cols: number;
  /** If complex, vectors hold real and imaginary parts in turn. */
  readonly field?: Field;
  /** A·x */
  readonly apply: OperatorFunction;
  /** Aᴴ·y */
  readonly applyAdjoint: OperatorFunction;
}

export type Rectangular = DenseLike | CsrLike | MatrixFree;

export function isMatrixFree(A: MatrixInput | Rectangular): A is MatrixFree {
  if (typeof A !== "object" || A === null || "data" in A || isForeign(A)) return false;
  return "apply" in A || "applyAdjoint" in A;
}

export function toRectangular(input: MatrixInput | MatrixFree, name: string): Rectangular {
  if (typeof input !== "function" && !isMatrixFree(input)) return toMatrix(input, name);
  if (typeof input.apply !== "function" || typeof input.applyAdjoint !== "function") {
    throw new InputError(
      `least squares needs products with ${name} and with its adjoint: give { rows, cols, apply, applyAdjoint }`,
    );
  }
  checkShape(input, name);
  return input;
}

/** The sibling with a row for each column of A. Ranks share those evenly. */
export function domainOf(range: Space, cols: number): Space {
  const { rank, size } = spreadOf(range)?.ranks ?? { rank: 0, size: 1 };
  const before = (k: number): number => Math.floor((k * cols) / size);
  return sibling(range, before(rank + 1) - before(rank));
}

export function loadRectangular(
  range: Space,
  domain: Space,
  A: Rectangular,
  role: "A" | "right",
): Adjoinable {
  if (!isMatrixFree(A))
    return range.sparseProduct(isCsr(A) ? A : fromDense(A), domain) as Adjoinable;
  const forward = new FunctionOperator(range, A.apply.bind(A), role, domain);
  const adjoint = new FunctionOperator(domain, A.applyAdjoint.bind(A), role, range);
  return { apply: (X, Y) => forward.apply(X, Y), applyAdjoint: (X, Y) => adjoint.apply(X, Y) };
}

/** The diagonal matrix of these real numbers, of which each rank has all. */
export function loadDiagonal(space: Space, entries: Float64Array): Adjoinable {
  const { first, rows } = space.share;
  const [indptr, indices] = [new Int32Array(rows + 1), new Int32Array(rows)];
  for (let k = 0; k < rows; k++) {
    indptr[k + 1] = k + 1;
    indices[k] = first + k;
  }
  const data = entries.subarray(first, first + rows);
  const D = space.sparseProduct({ rows, cols: space.rows, indptr, indices, data });
  return { apply: (X, Y) => D.apply(X, Y), applyAdjoint: (X, Y) => D.apply(X, Y) };
}
