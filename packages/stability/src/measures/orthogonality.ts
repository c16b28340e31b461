import { type DenseMatrix, Small } from "@orthoblock/core";
import { gramOf } from "./gram.js";
import { hermitianNorm } from "./hermitian-norm.js";
import { type MeasureOptions, measuringArithmetic } from "./operands.js";
import { largestOverRanks } from "./over-ranks.js";

/** ‖I − QᴴQ‖₂. It is NaN if an entry is not finite. */
export function lossOfOrthogonality(Q: DenseMatrix, options: MeasureOptions = {}): number {
  if (Number.isNaN(largestOverRanks(Q, "Q", options))) return Number.NaN;
  const G = gramOf(Q, measuringArithmetic(options, Q), options);
  return hermitianNorm(G.minus(Small.identity(G.arithmetic, Q.cols)));
}
