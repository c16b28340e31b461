import { type DenseMatrix, Small } from "@orthoblock/core";
import { gramOf } from "./gram.js";
import { hermitianNorm } from "./hermitian-norm.js";
import { largestEntry, type MeasureOptions, measuringArithmetic } from "./operands.js";

/** ‖I − QᴴQ‖₂. It is NaN if an entry is not finite. */
export function lossOfOrthogonality(Q: DenseMatrix, options: MeasureOptions = {}): number {
  if (Number.isNaN(largestEntry(Q, "Q"))) return Number.NaN;
  const G = gramOf(Q, measuringArithmetic(options, Q), options);
  return hermitianNorm(G.minus(Small.identity(G.arithmetic, Q.cols)));
}
