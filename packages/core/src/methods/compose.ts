import { InputError } from "../errors.js";
import { Small } from "../small/small.js";
import type { Factorization, Muscle } from "./muscle.js";
import { corrected, type Skeleton } from "./skeleton.js";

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
  return {
    id: `${skeleton.id}∘${muscle.id}`,
    orthonormal: muscle.orthonormal,
    factor(space, X): Factorization {
      const process = skeleton.start(space, X, { muscle, firstMuscle });
      let R = new Small(space.arithmetic, X.cols, X.cols);
      for (let from = 0; from < X.cols; from += blockSize) {
        const to = Math.min(from + blockSize, X.cols);
        const { coefficients, correction, columns } = process.push(to - from);
        R = corrected(R, correction).place(0, from, coefficients);
        if (columns < to) break;
      }
      const { correction, columns } = process.flush();
      process.close?.();
      return { R: corrected(R, correction), accepted: columns };
    },
  };
}
