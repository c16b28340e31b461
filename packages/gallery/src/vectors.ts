import {
  type Field,
  float64,
  InputError,
  isCsr,
  loadBlock,
  type Matrix,
  partsOf,
  plainSpace,
  Small,
  sibling,
} from "@orthoblock/core";
import { complex } from "@orthoblock/precision";
import { checkCounts } from "./checks.js";
import { zeros } from "./dense/dense.js";
import { Draws } from "./dense/draws.js";

/** Beyond the matrices' streams, so that a vector is independent of a matrix of the same seed. */
const VECTOR_STREAM: number = 2 ** 31;

/** Every entry is `value`. */
export function ones(size: number, value: number = 1): Float64Array {
  checkCounts({ size });
  return zeros(size, 1).data.fill(value);
}

/** Column `index` of the identity, counting from 0. */
export function unitVector(size: number, index: number = 0): Float64Array {
  const e = ones(size, 0);
  checkCounts({ index }, 0, size - 1);
  e[index] = 1;
  return e;
}

/** Independent U(0, 1) entries. */
export function uniformVector(size: number, seed: number = 0): Float64Array {
  checkCounts({ size });
  return new Draws(seed, VECTOR_STREAM).uniform(size, 1, 0, 1).data;
}

/** Independent standard normal entries, or real and imaginary parts. */
export function gaussianVector(
  size: number,
  seed: number = 0,
  field: Field = "real",
): Float64Array {
  checkCounts({ size });
  return new Draws(seed, VECTOR_STREAM + 1).gaussian(size, partsOf(field)).data;
}

/** x_k = U(−1, 1) + sin(2πk/size): the solution that tests of s-step GMRES prescribe. */
export function noisySine(size: number, seed: number = 0): Float64Array {
  const noise = uniformVector(size, seed);
  return noise.map((u, k) => 2 * u - 1 + Math.sin((2 * Math.PI * (k + 1)) / size));
}

/** b = A·x, the right-hand side whose solution is x. */
export function multiply(A: Matrix, x: ArrayLike<number>): Float64Array {
  const { rows, cols, field } = A;
  const length = cols * partsOf(field);
  if (x.length !== length) {
    throw new InputError(`x must have ${length} numbers for this matrix, got ${x.length}`);
  }
  const arithmetic = field === "complex" ? complex(float64) : float64;
  const vector = { rows: cols, cols: 1, data: x, field };
  if (!isCsr(A)) {
    return new Small(arithmetic, rows, cols, A.data).times(Small.from(arithmetic, vector)).toDense()
      .data;
  }
  const space = plainSpace(rows, { arithmetic });
  const [domain, product] = [sibling(space, cols), space.allocate(1)];
  space.sparseProduct(A, domain).apply(loadBlock(domain, vector), product);
  const b = ones(rows * partsOf(field), 0);
  space.read(product, b);
  return b;
}
