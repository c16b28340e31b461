import type { CsrLike, Method, Preconditioner, Space } from "@orthoblock/core";
import { loadInScope, type Scope } from "@orthoblock/core/internal";
import { type FactorOptions, factor } from "./factors.js";
import { type ExactInverse, inverseOf } from "./inverse.js";
import { analyse, checkOrder, type DirectOptions, type Plan } from "./plan.js";

const paper: string =
  "Duff and Reid, The multifrontal solution of indefinite sparse symmetric linear equations (1983)";
const LU: Method = {
  id: "lu",
  facts: {
    summary: "The exact inverse, by multifrontal LU with pivoting; LDLᴴ if A is symmetric",
    paper,
  },
};
const CHOLESKY: Method = {
  id: "cholesky",
  facts: { summary: "The exact inverse of a positive definite A, by multifrontal Cholesky", paper },
};

/** `lu` or `cholesky` for any matrix with the pattern of this plan. */
export function fromPlan(plan: Plan, options: FactorOptions = {}): Preconditioner {
  return {
    ...(options.cholesky ? CHOLESKY : LU),
    build: (space, A): ExactInverse => inverseOf(space, factor(space, plan, A, options)),
  };
}

/** New values are factored by the same plan. */
function refreshable(space: Space, plan: Plan, A: CsrLike, options: FactorOptions): ExactInverse {
  const factored = (values: CsrLike): Scope & { readonly loaded: ExactInverse } =>
    loadInScope(space, (view) => inverseOf(view, factor(view, plan, values, options)));
  let current = factored(A);
  return {
    get nullity(): number {
      return current.loaded.nullity;
    },
    apply: (X, Y): void => current.loaded.apply(X, Y),
    refresh(values): void {
      const old = current;
      current = factored(values);
      old.release();
    },
  };
}

function planning(cholesky: boolean, { order = "auto" }: DirectOptions): Preconditioner {
  checkOrder(order);
  return {
    ...(cholesky ? CHOLESKY : LU),
    build(space, A): ExactInverse {
      const plan = analyse(space, A, { order }, !cholesky);
      try {
        return refreshable(space, plan, A, { cholesky });
      } catch (error) {
        plan.release();
        throw error;
      }
    },
  };
}

/**
 * M = A, factored with scaling and threshold pivoting. A symmetric, Hermitian or complex symmetric A
 * takes half the work. Pivots that vanish are replaced, so a singular system is solved if it has a solution.
 *
 * Its `build` throws a `MemoryError` before the work if the factors will not fit. It throws a
 * `SingularMatrixError` if a row or a column is zero but not both, or over a quarter of the pivots are exactly zero.
 */
export function luWith(options: DirectOptions = {}): Preconditioner {
  return planning(false, options);
}

/**
 * M = A = LLᴴ. Its `build` throws a `MemoryError` before the work if the factors will not fit, and a
 * `NotPositiveDefiniteError` if there are none.
 */
export function choleskyWith(options: DirectOptions = {}): Preconditioner {
  return planning(true, options);
}

export const lu: Preconditioner = luWith();
export const cholesky: Preconditioner = choleskyWith();
