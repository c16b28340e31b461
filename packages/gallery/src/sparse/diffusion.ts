import { type CsrMatrix, Random } from "@orthoblock/core";
import { checkCounts, checkNumbers } from "../checks.js";
import { byRows } from "./by-rows.js";
import { stencilMatrix } from "./stencil.js";

const STREAM: number = 3;

/** A coefficient on the cells of a grid, which are numbered with the first axis fastest. */
export type Coefficient = (cell: number) => number;

/** 1 or `contrast`, by the toss of a coin for each of patchesᵈ boxes of a grid of sizeᵈ cells. */
export function patchwork(
  size: number,
  dimensions: number,
  patches: number,
  contrast: number,
  seed: number,
): Coefficient {
  checkCounts({ patches }, 1, 1000);
  checkNumbers({ contrast }, 1);
  const random = new Random(seed, STREAM);
  let [lastPatch, value] = [-1, 1];
  return (cell) => {
    let patch = 0;
    for (let axis = 0, rest = cell; axis < dimensions; axis++, rest = Math.floor(rest / size)) {
      patch = patch * patches + Math.floor(((rest % size) * patches) / size);
    }
    if (patch !== lastPatch) value = random.uniform(patch) < 0.5 ? 1 : contrast;
    lastPatch = patch;
    return value;
  };
}

/**
 * −div(k∇u) by finite volumes on `size` cells along each axis, with u = 0 outside. k is 1 or `contrast`
 * at random on each of `patches` boxes along each axis. A face has the harmonic mean of its cells.
 */
export function patchyDiffusion(
  size: number,
  dimensions: number = 2,
  patches: number = 16,
  contrast: number = 1e4,
  seed: number = 0,
): CsrMatrix {
  const A = stencilMatrix(size, dimensions, (offset) =>
    offset.filter((step) => step !== 0).length <= 1 ? [0] : undefined,
  );
  const coefficient = patchwork(size, dimensions, patches, contrast, seed);
  const k = new Float64Array(A.rows).map((_, cell) => coefficient(cell));
  const { indptr, indices, data } = A;
  for (let i = 0; i < A.rows; i++) {
    const outerFaces = 2 * dimensions + 1 - (indptr[i + 1] - indptr[i]);
    let sum = outerFaces * k[i];
    let diagonal = 0;
    for (let p = indptr[i]; p < indptr[i + 1]; p++) {
      if (indices[p] === i) diagonal = p;
      else data[p] = -2 / (1 / k[i] + 1 / k[indices[p]]);
      sum -= data[p];
    }
    data[diagonal] = sum;
  }
  return A;
}

/**
 * −div(T∇u) by bilinear elements on size² interior nodes. T conducts `anisotropy` times better along
 * the direction at `angle` radians from the first axis than across it.
 */
export function rotatedDiffusion(
  size: number,
  anisotropy: number = 1000,
  angle: number = 0.5,
): CsrMatrix {
  checkNumbers({ anisotropy }, 1);
  checkNumbers({ angle });
  const [c, s, weak] = [Math.cos(angle), Math.sin(angle), 1 / anisotropy];
  const [xx, yy, xy] = [c * c + weak * s * s, s * s + weak * c * c, (1 - weak) * c * s];
  const K = (step: number): number => (step === 0 ? 2 : -1);
  const M = (step: number): number => (step === 0 ? 4 : 1) / 6;
  return stencilMatrix(size, 2, ([y, x]) => [
    xx * K(x) * M(y) + yy * M(x) * K(y) - (xy * x * y) / 2,
  ]);
}

/**
 * −Δu + peclet·w·∇u on size² interior points of [−1, 1]², times h², by first-order upwind differences.
 * The wind w = (2y(1 − x²), −2x(1 − y²)) turns about the centre, as in Elman, Silvester and Wathen,
 * "Finite Elements and Fast Iterative Solvers", 2005.
 */
export function recirculatingConvection(size: number, peclet: number = 1000): CsrMatrix {
  checkCounts({ size });
  checkNumbers({ peclet }, 0);
  const h = 2 / (size + 1);
  return byRows(size ** 2, 5 * size ** 2 - 4 * size, (row, append) => {
    const [i, j] = [row % size, Math.floor(row / size)];
    const [x, y] = [(i + 1) * h - 1, (j + 1) * h - 1];
    const east = peclet * h * 2 * y * (1 - x * x);
    const north = -peclet * h * 2 * x * (1 - y * y);
    if (j > 0) append(row - size, -1 - Math.max(north, 0));
    if (i > 0) append(row - 1, -1 - Math.max(east, 0));
    append(row, 4 + Math.abs(east) + Math.abs(north));
    if (i < size - 1) append(row + 1, -1 + Math.min(east, 0));
    if (j < size - 1) append(row + size, -1 + Math.min(north, 0));
  });
}
