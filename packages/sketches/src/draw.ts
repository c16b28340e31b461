import { InputError, type Sketch } from "@orthoblock/core";
import { checkWhole } from "@orthoblock/core/internal";
import type { Guarantee, Shape, SketchFamily } from "./family.js";
import { sparseSign } from "./sparse.js";

export interface DrawOptions {
  /** `sparseSign` by default. */
  readonly family?: SketchFamily;
  /** d, the rows of Θ: at least the number of columns. */
  readonly size?: number;
  /** In place of `size`: the most by which squared norms may change, between 0 and 1. */
  readonly epsilon?: number;
  /** The probability that they change by more; 0.001 by default. */
  readonly delta?: number;
  /** 0 by default, so that results repeat. */
  readonly seed?: number;
}

/** Far from the streams of test matrices, which may well have the same seed. */
const STREAM: number = 0x5ce7c400;

/** A sketch may be longer than the vectors, for experiments, but not without bound. */
const LONGEST = { perRow: 4, perColumn: 16, base: 2 ** 14 } as const;

function guaranteeOf({ size, epsilon, delta }: DrawOptions): Guarantee | undefined {
  if (epsilon === undefined) {
    if (delta !== undefined) throw new InputError("delta needs an epsilon");
    return undefined;
  }
  if (size !== undefined) throw new InputError("a sketch takes a size or an epsilon, not both");
  const guarantee = { epsilon, delta: delta ?? 1e-3 };
  for (const [name, value] of Object.entries(guarantee)) {
    if (!(value > 0 && value < 1))
      throw new InputError(`${name} must lie between 0 and 1, got ${value}`);
  }
  return guarantee;
}

/** Refuses a sketch that must send some vector of the subspace to zero. @internal */
export function checkSketchSize(size: number, { rows, cols }: Shape): void {
  if (size >= Math.min(rows, cols)) return;
  throw new InputError(
    `a sketch of ${size} rows cannot embed ${cols} columns: it needs at least as many rows as ` +
      "columns, and some 8 times as many to work well",
  );
}

function checkNotTooLong(size: number, { rows, cols }: Shape): void {
  const most = Math.max(LONGEST.perRow * rows, LONGEST.perColumn * cols, LONGEST.base);
  if (size <= most) return;
  throw new InputError(
    `sketchSize must be at most ${most} here, got ${size}: a sketch is meant to be shorter than ` +
      `the vectors, which have ${rows} rows`,
  );
}

/**
 * A sketch for `cols` vectors of length `rows`. Where the size is not given and would not be below
 * `rows`, it is the identity.
 *
 * @throws InputError for a size below the number of columns, or an option out of range.
 * @example
 * const sketch = drawSketch(X, { family: srht, seed: 7 });
 * const P = applySketch(sketch, X);
 */
export function drawSketch({ rows, cols }: Shape, options: DrawOptions = {}): Sketch {
  const { family = sparseSign, seed = 0 } = options;
  checkWhole("rows", rows, 0);
  checkWhole("cols", cols, 0);
  checkWhole("seed", seed, 0);
  const shape = { rows, cols: Math.max(cols, 1) };
  const guarantee = guaranteeOf(options);
  const size = options.size ?? family.sizeFor(shape, guarantee);
  if (options.size === undefined && !(size < rows)) return { kind: "identity" };
  checkWhole("the sketch's size", size, 1, 2 ** 30);
  checkSketchSize(size, shape);
  checkNotTooLong(size, shape);
  return family.draw({ ...shape, size, seed, stream: STREAM, guarantee });
}
