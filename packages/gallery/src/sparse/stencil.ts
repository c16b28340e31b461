import type { CsrMatrix } from "@orthoblock/core";
import { checkCounts } from "../checks.js";
import { byRows } from "./by-rows.js";

/** The steps −1, 0 or 1 from a grid point to a neighbour along each axis, the slowest axis first. */
type Offset = readonly number[];

/** The real and imaginary parts of a neighbour's weight, or nothing where no entry is stored. */
type Weight = (offset: Offset) => readonly [number, number?] | undefined;

function offsetsOf(dimensions: number): Offset[] {
  if (dimensions === 0) return [[]];
  return offsetsOf(dimensions - 1).flatMap((offset) => [-1, 0, 1].map((step) => [...offset, step]));
}

/** The matrix of a constant stencil on a grid of `size` points along each axis, zero outside it. */
export function stencilMatrix(size: number, dimensions: number, weightOf: Weight): CsrMatrix {
  checkCounts({ size });
  checkCounts({ dimensions }, 1, 3);
  const points = offsetsOf(dimensions).flatMap((offset) => {
    const weight = weightOf(offset);
    if (!weight) return [];
    const distance = offset.reduce((sum, step) => sum * size + step, 0);
    const count = offset.reduce((product, step) => product * (size - Math.abs(step)), 1);
    return [{ offset, distance, count, real: weight[0], imaginary: weight[1] }];
  });
  const place = new Int32Array(dimensions);
  const isInside = (offset: Offset): boolean => {
    for (let axis = 0; axis < dimensions; axis++) {
      if (place[axis] + offset[axis] < 0 || place[axis] + offset[axis] >= size) return false;
    }
    return true;
  };
  return byRows(
    size ** dimensions,
    points.reduce((sum, { count }) => sum + count, 0),
    (i, append) => {
      for (const { offset, distance, real, imaginary } of points) {
        if (isInside(offset)) append(i + distance, real, imaginary);
      }
      for (let axis = dimensions - 1; axis >= 0 && ++place[axis] === size; axis--) place[axis] = 0;
    },
    points.some(({ imaginary }) => imaginary !== undefined) ? "complex" : "real",
  );
}
