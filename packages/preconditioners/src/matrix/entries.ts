import type { Field } from "@orthoblock/core";

/**
 * Float64 arithmetic in place on the entries of arrays, an array being followed by the index of an
 * entry. It makes no objects, so one set-up loop is fast for both fields.
 */
export interface Entries {
  /** Numbers in one entry. */
  readonly parts: number;
  /** |x| */
  size(x: Float64Array, k: number): number;
  /** y ← value */
  set(y: Float64Array, j: number, value: number): void;
  /** y ← x */
  copy(y: Float64Array, j: number, x: Float64Array, k: number): void;
  /** y ← factor·y */
  scale(y: Float64Array, j: number, factor: number): void;
  /** y ← y·x */
  multiply(y: Float64Array, j: number, x: Float64Array, k: number): void;
  /** y ← 1/y */
  invert(y: Float64Array, j: number): void;
  /** y ← y − a·x */
  subtractProduct(
    y: Float64Array,
    j: number,
    a: Float64Array,
    p: number,
    x: Float64Array,
    k: number,
  ): void;
  /** y ← y + ā·x */
  addInner(
    y: Float64Array,
    j: number,
    a: Float64Array,
    p: number,
    x: Float64Array,
    k: number,
  ): void;
}

class RealEntries implements Entries {
  readonly parts: number = 1;

  size(x: Float64Array, k: number): number {
    return Math.abs(x[k]);
  }
  set(y: Float64Array, j: number, value: number): void {
    y[j] = value;
  }
  copy(y: Float64Array, j: number, x: Float64Array, k: number): void {
    y[j] = x[k];
  }
  scale(y: Float64Array, j: number, factor: number): void {
    y[j] *= factor;
  }
  multiply(y: Float64Array, j: number, x: Float64Array, k: number): void {
    y[j] *= x[k];
  }
  invert(y: Float64Array, j: number): void {
    y[j] = 1 / y[j];
  }
  subtractProduct(
    y: Float64Array,
    j: number,
    a: Float64Array,
    p: number,
    x: Float64Array,
    k: number,
  ): void {
    y[j] -= a[p] * x[k];
  }
  addInner(
    y: Float64Array,
    j: number,
    a: Float64Array,
    p: number,
    x: Float64Array,
    k: number,
  ): void {
    y[j] += a[p] * x[k];
  }
}

class ComplexEntries implements Entries {
  readonly parts: number = 2;

  size(x: Float64Array, k: number): number {
    return Math.hypot(x[2 * k], x[2 * k + 1]);
  }
  set(y: Float64Array, j: number, value: number): void {
    y[2 * j] = value;
    y[2 * j + 1] = 0;
  }
  copy(y: Float64Array, j: number, x: Float64Array, k: number): void {
    y[2 * j] = x[2 * k];
    y[2 * j + 1] = x[2 * k + 1];
  }
  scale(y: Float64Array, j: number, factor: number): void {
    y[2 * j] *= factor;
    y[2 * j + 1] *= factor;
  }
  multiply(y: Float64Array, j: number, x: Float64Array, k: number): void {
    const real = y[2 * j] * x[2 * k] - y[2 * j + 1] * x[2 * k + 1];
    y[2 * j + 1] = y[2 * j] * x[2 * k + 1] + y[2 * j + 1] * x[2 * k];
    y[2 * j] = real;
  }
  invert(y: Float64Array, j: number): void {
    // Dividing twice never squares the size, which could overflow.
    const size = this.size(y, j);
    y[2 * j] = y[2 * j] / size / size;
    y[2 * j + 1] = -y[2 * j + 1] / size / size;
  }
  subtractProduct(
    y: Float64Array,
    j: number,
    a: Float64Array,
    p: number,
    x: Float64Array,
    k: number,
  ): void {
    y[2 * j] -= a[2 * p] * x[2 * k] - a[2 * p + 1] * x[2 * k + 1];
    y[2 * j + 1] -= a[2 * p] * x[2 * k + 1] + a[2 * p + 1] * x[2 * k];
  }
  addInner(
    y: Float64Array,
    j: number,
    a: Float64Array,
    p: number,
    x: Float64Array,
    k: number,
  ): void {
    y[2 * j] += a[2 * p] * x[2 * k] + a[2 * p + 1] * x[2 * k + 1];
    y[2 * j + 1] += a[2 * p] * x[2 * k + 1] - a[2 * p + 1] * x[2 * k];
  }
}

export function entriesOf(field: Field | undefined): Entries {
  return field === "complex" ? new ComplexEntries() : new RealEntries();
}
