import type { Field } from "@orthoblock/core";
import type { Eigenvalue } from "../eigen/index.js";

export function distance(a: Eigenvalue, b: Eigenvalue): number {
  return Math.hypot(a.re - b.re, a.im - b.im);
}

/**
 * The value of largest modulus first, then always the one whose product of distances to those
 * before it is largest. For a real matrix the order is the modified one: only values with im ≥ 0
 * compete, and a conjugate follows at once.
 *
 * @see Bai, Hu and Reichel, "A Newton basis GMRES implementation", 1994.
 */
export function lejaOrder(values: readonly Eigenvalue[], field: Field): Eigenvalue[] {
  const candidates = values.filter(({ im }) => field === "complex" || im >= 0);
  const ordered: Eigenvalue[] = [];
  // Sums of logarithms, because the products overflow.
  const merit = (value: Eigenvalue): number =>
    ordered.length === 0
      ? Math.hypot(value.re, value.im)
      : ordered.reduce((sum, chosen) => sum + Math.log(distance(value, chosen)), 0);
  while (candidates.length > 0) {
    const merits = candidates.map(merit);
    const [best] = candidates.splice(merits.indexOf(Math.max(...merits)), 1);
    ordered.push(best);
    if (field === "real" && best.im > 0) ordered.push({ re: best.re, im: -best.im });
  }
  return ordered;
}
