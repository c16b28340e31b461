import { InputError, partsOf } from "@orthoblock/core";
import type { Strength } from "./parts.js";
import { arraysOf } from "./set-up.js";

const NONE: Float64Array = new Float64Array(0);
/** Makes the kernel keep every entry. */
const KEEP_ALL: number = -1;

/** Smoothed aggregates spread a coarse row over many entries, of which more must count. */
const COARSE_SHARE: number = 0.4;

function strongerThan(threshold: number, isScaled: boolean): Strength {
  if (!(threshold >= 0 && threshold < 1)) {
    throw new InputError(`the threshold must be at least 0 and below 1, got ${threshold}`);
  }
  return ({ A, inverseDiagonal, scales, blockSize, nearNullSpace, depth, setUp }) => {
    const weights = setUp.doubles(A.indices.length);
    // Lumping keeps only one vector in the null space.
    const isScalar = blockSize === 1 && (nearNullSpace?.cols ?? 1) === 1;
    const given = {
      ...{ ...arraysOf(A), planes: partsOf(A.field), inverse: inverseDiagonal, weights },
      threshold: !isScalar
        ? KEEP_ALL
        : isScaled && depth > 0
          ? threshold * COARSE_SHARE
          : threshold,
      scales: isScaled ? scales : NONE,
      guide: (isScalar && nearNullSpace?.data) || NONE,
    };
    setUp.call("findStrong", given, weights.length);
    return { ...A, data: weights, field: "real" };
  };
}

/**
 * An entry is strong if it opposes the diagonal by more than this share of the row's strongest. Between
 * nodes of several unknowns every entry is strong.
 */
export function rowStrength(threshold: number = 0.25): Strength {
  return strongerThan(threshold, false);
}

/** As `rowStrength`, for A scaled to a unit diagonal, so that no entry across a jump is strong. */
export function scaledStrength(threshold: number = 0.3): Strength {
  return strongerThan(threshold, true);
}
