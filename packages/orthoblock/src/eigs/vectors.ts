import type { DenseMatrix, Space } from "@orthoblock/core";
import type { RitzPairs } from "@orthoblock/krylov";
import { complex } from "@orthoblock/precision";
import { newResult, readResult } from "../results.js";

/** The first `count` eigenvectors as ordinary columns, which are complex if any value is. */
export function readEigenvectors(
  space: Space,
  { values, vectors }: RitzPairs,
  count: number,
): DenseMatrix {
  const { arithmetic } = space;
  const { rows } = space.share;
  const wanted = values.slice(0, count);
  if (arithmetic.field === "complex" || wanted.every(({ im }) => im === 0)) {
    return readResult(space, vectors.slice(0, count));
  }
  const parts = readResult(space, vectors).data;
  const result = newResult(complex(arithmetic), rows, count);
  for (const [j, { im }] of wanted.entries()) {
    const realPart = (im < 0 ? j - 1 : j) * rows;
    for (let i = 0; i < rows; i++) {
      result.data[2 * (i + j * rows)] = parts[realPart + i];
      if (im !== 0)
        result.data[2 * (i + j * rows) + 1] = Math.sign(im) * parts[realPart + rows + i];
    }
  }
  return result;
}
