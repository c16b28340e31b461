import type { DenseMatrix } from "@orthoblock/core";
import { formatNumber, textChunks } from "../text/write.js";

/** As Python spells it: 1.5-2j. */
function formatComplex(real: number, imaginary: number): string {
  const text = formatNumber(imaginary);
  return `${formatNumber(real)}${text.startsWith("-") ? "" : "+"}${text}j`;
}

/** A line for each row, and no header. */
export function encodeCsv({ rows, cols, data, field }: DenseMatrix): Iterable<Uint8Array> {
  return textChunks("", rows * cols, (k: number): string => {
    const j = k % cols;
    const at = (k - j) / cols + j * rows;
    const cell =
      field === "complex" ? formatComplex(data[2 * at], data[2 * at + 1]) : formatNumber(data[at]);
    return cell + (j === cols - 1 ? "\n" : ",");
  });
}
