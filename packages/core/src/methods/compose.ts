import { InputError } from "../errors.js";
import { Small } from "../small/small.js";
import type { Block } from "../space/block.js";
import type { Space } from "../space/space.js";
import type { Factorization, Muscle } from "./muscle.js";
import {
  corrected,
  type Muscles,
  orthonormalOf,
  type Progress,
  type Skeleton,
} from "./skeleton.js";

export interface ComposeOptions {
  /** Columns in a block. The last block takes what is left. */
  readonly blockSize: number;
  /** A muscle for the first block alone. */
  readonly firstMuscle?: Muscle;
}

/**
 * The QR factorization skeleton∘muscle. It is itself a muscle, so compositions nest.
 *
 * @example
 * const method = compose(bcgsIro, cholQr2, { blockSize: 8 });
 * const { R, accepted } = method.factor(space, X);
 */
export function compose(skeleton: Skeleton, muscle: Muscle, options: ComposeOptions): Muscle {
  const { blockSize, firstMuscle } = options;
  if (!(Number.isInteger(blockSize) && blockSize >= 1)) {
    throw new InputError(`blockSize must be a whole number of at least 1, got ${blockSize}`);
  }
  const muscles = { muscle, firstMuscle };
  const defaultSketch =
    skeleton.defaultSketch ?? muscle.defaultSketch ?? firstMuscle?.defaultSketch;
  return {
    id: `${skeleton.id}∘${muscle.id}`,
    orthonormal: orthonormalOf(skeleton, muscles),
    defaultSketch,
    factor(space, X): Factorization {
      const widths = Array.from({ length: Math.ceil(X.cols / blockSize) }, (_, k) =>
        Math.min(blockSize, X.cols - k * blockSize),
      );
      // One Θ, drawn for all columns, serves the skeleton and every call of the muscle.
      const sketch = space.sketch ?? defaultSketch?.(X.rows, X.cols);
      return factorBlocks(skeleton, sketch ? space.withSketch(sketch) : space, X, widths, muscles);
    },
  };
}

/** Runs a skeleton over the blocks of `X`, which have these widths, until one breaks down. @internal */
export function factorBlocks(
  skeleton: Skeleton,
  space: Space,
  X: Block,
  widths: readonly number[],
  muscles: Muscles,
): Factorization {
  const process = skeleton.start(space, X, muscles);
  const R = new Small(X.arithmetic, X.cols, X.cols);
  let pushed = 0;
  const follow = ({ correction }: Progress): void => {
    if (!correction) return;
    // Columns before the first that changed have no coordinates in the changed ones.
    const { from } = correction;
    R.place(0, from, corrected(R.part(0, from, X.cols, pushed - from), correction));
  };
  for (const width of widths) {
    const progress = process.push(width);
    follow(progress);
    R.place(0, pushed, progress.coefficients);
    pushed += width;
    if (progress.columns < pushed) break;
  }
  const last = process.flush();
  follow(last);
  const sketched = process.sketched?.();
  process.close?.();
  return { R, accepted: last.columns, ...(sketched && { sketched }) };
}
