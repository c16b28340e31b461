import { type Arithmetic, float64, lookUp, type Named } from "@orthoblock/core";
import { bfloat16, doubleDouble, float16, float32 } from "@orthoblock/precision";

type Narrow = "float32" | "float16" | "bfloat16";
export type Precision = "float64" | "double-double" | Narrow;

/** The typed array that results of this precision come in. */
export type ArrayOf<P extends Precision> = P extends Narrow ? Float32Array : Float64Array;

const precisions: readonly (Named & { readonly arithmetic: Arithmetic })[] = [
  { id: "float64", aliases: ["double"], arithmetic: float64 },
  { id: "float32", aliases: ["single"], arithmetic: float32 },
  { id: "float16", aliases: ["half"], arithmetic: float16 },
  { id: "bfloat16", arithmetic: bfloat16 },
  { id: "double-double", arithmetic: doubleDouble },
];

/** The real arithmetic that the option `precision` names. */
export function arithmeticOf(precision: Precision | undefined): Arithmetic {
  return lookUp("precision", precision ?? "float64", precisions).arithmetic;
}
