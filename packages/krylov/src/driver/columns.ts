import {
  type Arithmetic,
  type Block,
  norms,
  type Random,
  Small,
  type Space,
} from "@orthoblock/core";
import { complex } from "@orthoblock/precision";

/** The moduli of the entries of one row. */
export function magnitudes(row: Small): number[] {
  return Array.from({ length: row.cols }, (_, j) => row.magnitude(0, j));
}

/** The 2-norms of the columns, as plain numbers. One reduction. */
export function normsOf(space: Space, X: Block): number[] {
  return magnitudes(space.reduce(norms(X))[0]);
}

/** The largest of any number of values that are not negative; NaN if one is. */
export function largest(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, value), 0);
}

/** Multiplies each column of `Y` by its factor. */
export function scaleColumns(space: Space, Y: Block, factors: readonly number[]): void {
  if (factors.every((factor) => factor === 1)) return;
  space.scale(
    Y,
    Small.of(Y.arithmetic, 1, Y.cols, (_, j) => Y.arithmetic.from(factors[j])),
  );
}

/** Y ← Y + X */
export function addBlock(space: Space, Y: Block, X: Block): void {
  space.subtractProduct(Y, X, Small.identity(Y.arithmetic, Y.cols).negated());
}

/** Y ← Z·C */
export function setProduct(space: Space, Y: Block, Z: Block, C: Small): void {
  space.clear(Y);
  space.subtractProduct(Y, Z, C.negated());
}

/** Fills one column with a random vector of norm near 1, the same on any number of ranks. */
export function fillRandomly(space: Space, x: Block, random: Random): void {
  const { first, rows } = space.share;
  const data = new Float64Array(rows).map((_, i) => random.normal(first + i) / Math.sqrt(x.rows));
  space.write(x, { rows, cols: 1, data });
}

/** The arithmetic of this precision in the field of `space`. @internal */
export function inFieldOf({ arithmetic }: Space, precision: Arithmetic = arithmetic): Arithmetic {
  return precision.field === arithmetic.field ? precision : complex(precision);
}
