import { type Arithmetic, type Recurrence, Small } from "@orthoblock/core";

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
