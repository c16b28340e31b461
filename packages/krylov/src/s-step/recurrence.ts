import { type Arithmetic, Small } from "@orthoblock/core";
import type { Eigenvalue } from "../eigen/index.js";

/** One step γ·vᵢ₊₁ = (A − β)vᵢ − δ·vᵢ₋₁ of a polynomial basis. */
export interface Term {
  readonly beta: Eigenvalue;
  readonly gamma: number;
  readonly delta: number;
}

/** The steps that make v₁ to vₛ from v₀. */
export type Recurrence = readonly Term[];

/** The (s + 2)×s matrix B with A·[v₀ … vₛ₋₁] = [v₋₁ v₀ … vₛ]·B. Its first row is mostly zero. */
export function changeOfBasis(arithmetic: Arithmetic, recurrence: Recurrence): Small {
  const B = new Small(arithmetic, recurrence.length + 2, recurrence.length);
  for (const [i, { beta, gamma, delta }] of recurrence.entries()) {
    B.set(i, i, arithmetic.from(delta));
    B.set(i + 1, i, arithmetic.from(beta.re, beta.im));
    B.set(i + 2, i, arithmetic.from(gamma));
  }
  return B;
}
