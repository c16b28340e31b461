// Scalings by powers of two. They are kept as exponents, since a ratio of two may be out of range.
import {
  type Arithmetic,
  type Block,
  type Scalar,
  Small,
  type Space,
  unitScale,
} from "@orthoblock/core";
import { columnNorms, type FiniteCheck } from "../qr/column-scaling.js";

/** Columns that are measured at once, so that a wide matrix needs little memory beside itself. */
const PANEL: number = 4096;

/** The largest exponent whose power of two, and its reciprocal, are normal numbers. */
function exponentLimit({ smallestNormal }: Arithmetic): number {
  return -Math.round(Math.log2(smallestNormal));
}

/** x·2^exponent for any exponent. It is exact unless the result is out of range. */
export function timesPowerOfTwo(arithmetic: Arithmetic, x: Scalar, exponent: number): Scalar {
  if (exponent === 0) return x;
  const limit = exponentLimit(arithmetic);
  const step = Math.max(-limit, Math.min(limit, exponent));
  const product = arithmetic.multiply(x, arithmetic.from(2 ** step));
  return timesPowerOfTwo(arithmetic, product, exponent - step);
}

/** Multiplies entry i of a column by 2^exponent(i), in place. */
export function rescale(x: Small, exponent: (i: number) => number): Small {
  for (let i = 0; i < x.rows; i++) {
    x.set(i, 0, timesPowerOfTwo(x.arithmetic, x.get(i, 0), exponent(i)));
  }
  return x;
}

function forEachPanel(X: Block, visit: (panel: Block, first: number) => void): void {
  for (let j = 0; j < X.cols; j += PANEL) visit(X.slice(j, Math.min(j + PANEL, X.cols)), j);
}

/**
 * Brings the norm of `each` column near 1, or that of the `largest` by one factor for all.
 * Returns the exponents: column j was multiplied by 2^exponents[j].
 */
export function scaleToUnit(
  space: Space,
  X: Block,
  which: "each" | "largest",
  checkFinite: FiniteCheck,
): Int16Array {
  const { arithmetic } = space;
  const exponents = new Int16Array(X.cols);
  let isChecked = false;
  const checkOnce = (): void => {
    if (!isChecked) checkFinite();
    isChecked = true;
  };
  let largest = 0;
  if (which === "largest") {
    forEachPanel(X, (panel) => {
      largest = Math.max(largest, ...columnNorms(space, panel, checkOnce));
    });
  }
  const scale = (panel: Block, first: number, sizes: readonly number[]): boolean => {
    const steps = sizes.map((size) => Math.round(Math.log2(unitScale(arithmetic, size))));
    for (const [j, step] of steps.entries()) exponents[first + j] += step;
    space.scale(
      panel,
      Small.of(arithmetic, 1, panel.cols, (_, j) => arithmetic.from(2 ** steps[j])),
    );
    return steps.every((step) => Math.abs(step) < exponentLimit(arithmetic));
  };
  forEachPanel(X, (panel, first) => {
    if (which === "largest") scale(panel, first, new Array(panel.cols).fill(largest));
    // One factor cannot bring a column from the very end of the range.
    else while (!scale(panel, first, columnNorms(space, panel, checkOnce)));
  });
  return exponents;
}
