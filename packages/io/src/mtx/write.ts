import {
  type CsrMatrix,
  type DenseMatrix,
  type FloatArray,
  isCsr,
  partsOf,
} from "@orthoblock/core";
import { type MatrixByColumns, piecesOf } from "../columns.js";
import { formatNumber, textChunks } from "../text/write.js";

/** A general coordinate file for a CSR matrix, a general array file for a dense one. */
export function* encodeMatrixMarket(
  A: DenseMatrix | CsrMatrix | MatrixByColumns,
): Generator<Uint8Array> {
  const { rows, cols, field = "real" } = A;
  const header = (layout: string): string =>
    `%%MatrixMarket matrix ${layout} ${field} general\n${rows} ${cols}`;
  const value = (data: FloatArray, k: number): string =>
    field === "complex"
      ? `${formatNumber(data[2 * k])} ${formatNumber(data[2 * k + 1])}\n`
      : `${formatNumber(data[k])}\n`;
  if (!isCsr(A)) {
    yield new TextEncoder().encode(`${header("array")}\n`);
    for (const data of piecesOf(A)) {
      yield* textChunks("", data.length / partsOf(field), (k: number): string => value(data, k));
    }
    return;
  }

  const { indptr, indices, data } = A;
  let i = 0;
  const entry = (k: number): string => {
    while (indptr[i + 1] <= k) i++;
    return `${i + 1} ${indices[k] + 1} ${value(data, k)}`;
  };
  yield* textChunks(`${header("coordinate")} ${indices.length}\n`, indices.length, entry);
}
