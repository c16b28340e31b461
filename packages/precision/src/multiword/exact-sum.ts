import { sumError } from "./rounding-errors.js";

/** Parts share no bit, and the range of float64 has fewer bits than this. */
const MOST_PARTS: number = 2100;

/**
 * A sum of float64 numbers without any rounding, as parts of rising size that share no bit.
 *
 * @see Shewchuk, "Adaptive precision floating-point arithmetic and fast robust geometric
 *   predicates", 1997.
 */
export class ExactSum {
  private readonly parts: Float64Array = new Float64Array(MOST_PARTS);
  private count: number = 0;

  clear(): void {
    this.count = 0;
  }

  add(term: number): void {
    if (term === 0) return;
    const { parts, count } = this;
    let carry = term;
    let kept = 0;
    for (let k = 0; k < count; k++) {
      const sum = carry + parts[k];
      const error = sumError(carry, parts[k], sum);
      if (error !== 0) parts[kept++] = error;
      carry = sum;
    }
    if (carry !== 0) parts[kept++] = carry;
    this.count = kept;
  }

  /** Removes the float64 nearest to the sum, and returns it. */
  takeNearest(): number {
    const { parts } = this;
    let nearest = 0;
    let error = 0;
    while (this.count > 0 && error === 0) {
      const part = parts[--this.count];
      const sum = nearest + part;
      error = part - (sum - nearest);
      nearest = sum;
    }
    if (error === 0) return nearest;
    // What looked like a tie is none if the smaller parts lean the same way.
    const leaning = this.count > 0 && Math.sign(parts[this.count - 1]) === Math.sign(error);
    if (leaning && nearest + 2 * error - nearest === 2 * error) {
      nearest += 2 * error;
      error = -error;
    }
    parts[this.count++] = error;
    return nearest;
  }
}
