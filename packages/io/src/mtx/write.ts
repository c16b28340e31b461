import { type CsrMatrix, type DenseMatrix, isCsr } from "@orthoblock/core";
import { formatNumber, textChunks } from "../text/write.js";

/** A general coordinate file for a CSR matrix, a general array file for a dense one. */
export function encodeMatrixMarket(A: DenseMatrix | CsrMatrix): Iterable<Uint8Array> {
  const { rows, cols, data, field = "real" } = A;
  const header = (layout: string): string =>
    `%%MatrixMarket matrix ${layout} ${field} general\n${rows} ${cols}`;
  const value = (k: number): string =>
    field === "complex"
      ? `${formatNumber(data[2 * k])} ${formatNumber(data[2 * k + 1])}\n`
      : `${formatNumber(data[k])}\n`;
  if (!isCsr(A)) return textChunks(`${header("array")}\n`, rows * cols, value);

  const { indptr, indices } = A;
  let i = 0;
  const entry = (k: number): string => {
    while (indptr[i + 1] <= k) i++;
    return `${i + 1} ${indices[k] + 1} ${value(k)}`;
  };
  return textChunks(`${header("coordinate")} ${indices.length}\n`, indices.length, entry);
}
