import { type Arithmetic, float64, InputError } from "@orthoblock/core";
import { complex } from "./complex.js";
import { float32 } from "./float32.js";
import { doubleDouble } from "./multiword/double-double.js";
import { quadDouble } from "./multiword/quad-double.js";

const LADDER: readonly Arithmetic[] = [float32, float64, doubleDouble, quadDouble];

/**
 * The cheapest arithmetic of the same field with at least twice the digits: float32 for the half
 * precisions, then float64, double-double and quad-double.
 *
 * @throws InputError for quad-double, which is the finest.
 * @example
 * const [G] = space.reduce(gram(X, doubled(X.arithmetic)));
 */
export function doubled(arithmetic: Arithmetic): Arithmetic {
  const finer = LADDER.find(({ unitRoundoff }) => unitRoundoff <= arithmetic.unitRoundoff ** 2);
  if (finer) return arithmetic.field === "complex" ? complex(finer) : finer;
  throw new InputError(
    `no arithmetic has twice the digits of ${arithmetic.id}; the finest is ${quadDouble.id}`,
  );
}
