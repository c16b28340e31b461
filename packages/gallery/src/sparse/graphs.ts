import { allocateArray, type CsrMatrix, Random, requireMemory } from "@orthoblock/core";
import { fromTriplets } from "@orthoblock/sparse";
import { checkCounts, checkNumbers } from "../checks.js";

const STREAM: number = 4;
const WHAT: string = "a graph";

/** D − W + shift·I, where edge k joins `ends[2k]` and `ends[2k + 1]` with weight 1. */
function laplacianOf(size: number, ends: ArrayLike<number>, shift: number): CsrMatrix {
  const count = ends.length + size;
  const [row, col] = [
    allocateArray(Int32Array, count, WHAT),
    allocateArray(Int32Array, count, WHAT),
  ];
  const data = allocateArray(Float64Array, count, WHAT).fill(shift, 0, size).fill(-1, size);
  for (let i = 0; i < size; i++) row[i] = col[i] = i;
  for (let k = 0; k < ends.length; k++) {
    row[size + k] = ends[k];
    col[size + k] = ends[k ^ 1];
    data[ends[k]]++;
  }
  return fromTriplets({ rows: size, cols: size, row, col, data });
}

function checkGraph(size: number, degree: number, shift: number): void {
  checkCounts({ size });
  checkCounts({ degree }, 2);
  checkNumbers({ shift });
  requireMemory(40 * size * (degree + 1), WHAT);
}

/**
 * The Laplacian, plus shift·I, of `size` random points in a square, in no order. Points are joined
 * within the distance that gives them about `degree` neighbours. A path through all of them keeps the
 * graph connected, so without a shift the null space is the constants.
 */
export function graphLaplacian(
  size: number,
  degree: number = 8,
  shift: number = 0,
  seed: number = 0,
): CsrMatrix {
  checkGraph(size, degree, shift);
  const random = new Random(seed, STREAM);
  const radius = Math.sqrt(degree / (Math.PI * size));
  const side = Math.max(1, Math.floor(1 / radius));
  const x = new Float64Array(size).map((_, i) => random.uniform(2 * i));
  const y = new Float64Array(size).map((_, i) => random.uniform(2 * i + 1));
  const isNear = (i: number, j: number): boolean =>
    (x[i] - x[j]) ** 2 + (y[i] - y[j]) ** 2 <= radius ** 2;
  // Each box of the square has a linked list of its points so far.
  const [first, next] = [new Int32Array(side ** 2).fill(-1), new Int32Array(size)];
  const ends: number[] = [];
  for (let i = 0; i < size; i++) {
    const [u, v] = [Math.floor(x[i] * side), Math.floor(y[i] * side)];
    for (let b = Math.max(v - 1, 0); b <= Math.min(v + 1, side - 1); b++) {
      for (let a = Math.max(u - 1, 0); a <= Math.min(u + 1, side - 1); a++) {
        for (let j = first[a + side * b]; j >= 0; j = next[j]) if (isNear(i, j)) ends.push(i, j);
      }
    }
    next[i] = first[u + side * v];
    first[u + side * v] = i;
  }
  for (let box = 0, last = -1; box < side ** 2; box++) {
    const [u, v] = [box % side, Math.floor(box / side)];
    for (let i = first[(v % 2 ? side - 1 - u : u) + side * v]; i >= 0; i = next[i]) {
      if (last >= 0 && !isNear(i, last)) ends.push(i, last);
      last = i;
    }
  }
  return laplacianOf(size, ends, shift);
}

/**
 * The Laplacian, plus shift·I, of a connected graph with a few hubs. Each new node draws degree/2
 * neighbours, in proportion to the edges that they have: Barabási and Albert, "Emergence of scaling in
 * random networks", 1999.
 */
export function scaleFreeLaplacian(
  size: number,
  degree: number = 8,
  shift: number = 0,
  seed: number = 0,
): CsrMatrix {
  checkGraph(size, degree, shift);
  const random = new Random(seed, STREAM + 1);
  const ends: number[] = [];
  for (let i = 1; i < size; i++) {
    const older = ends.length;
    while (ends.length < i * degree) {
      ends.push(i, older === 0 ? 0 : ends[Math.floor(random.uniform(ends.length) * older)]);
    }
  }
  return laplacianOf(size, ends, shift);
}
