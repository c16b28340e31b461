import type { ApproximateInverse, CsrMatrix, Operator, Space } from "@orthoblock/core";
import { inverseOrder, naturalOrder, permuted, type Scaling, scaled } from "@orthoblock/sparse";
import { oneEntryPerRow } from "./matrix/parts.js";
import { between } from "./operators/combine.js";
import { loadProduct } from "./operators/load.js";
import { inCallersRows } from "./pivot.js";

/** B = P·D_r·A·D_c·Q: A is scaled, and then its rows and columns are put in these orders. */
export interface Transformation {
  readonly scaling?: Scaling;
  readonly rowOrder?: Int32Array;
  readonly colOrder?: Int32Array;
}

/** B */
export function transformed(A: CsrMatrix, transformation: Transformation): CsrMatrix {
  const { scaling, rowOrder, colOrder } = transformation;
  const B = scaling ? scaled(A, scaling) : A;
  if (!(rowOrder || colOrder)) return B;
  return permuted(B, rowOrder ?? naturalOrder(A.rows), colOrder ?? naturalOrder(A.rows));
}

/** y ← (factors[i]·x[sources[i]])ᵢ, in one pass; nothing if that is the identity. */
function loadGather(
  space: Space,
  id: string,
  sources?: Int32Array,
  factors?: Float64Array,
): Operator | undefined {
  const moves = sources?.some((source, i) => source !== i);
  if (!(moves || factors?.some((factor) => factor !== 1))) return undefined;
  const data = factors ?? new Float64Array(space.rows).fill(1);
  return loadProduct(space, id, oneEntryPerRow(data, "real", sources));
}

/** D_c·Q·M⁻¹·P·D_r ≈ A⁻¹, where `invert` gives M⁻¹ ≈ B⁻¹. */
export function undoing(
  space: Space,
  id: string,
  { scaling, rowOrder, colOrder }: Transformation,
  invert: () => ApproximateInverse,
): ApproximateInverse {
  const rowFactors = scaling?.rowScale.map((_, i, scale) => scale[rowOrder ? rowOrder[i] : i]);
  const inverse = inCallersRows(rowOrder, invert);
  const before = inCallersRows(rowOrder, () => loadGather(space, id, rowOrder, rowFactors));
  const after = loadGather(space, id, colOrder && inverseOrder(colOrder), scaling?.colScale);
  return between(space, before, inverse, after);
}
