import { Random } from "@orthoblock/core";
import { checkCounts, checkTall } from "../checks.js";
import type { Sequence } from "../spacing.js";
import { type Dense, transposed, zeros } from "./dense.js";
import {
  multiplyRight,
  orthonormalize,
  requireRoomForProducts,
  scaledTranspose,
} from "./products.js";

/** Independent random matrices from one seed: each takes the generator's next stream. */
export class Draws {
  constructor(
    private readonly seed: number,
    private stream: number = 1,
  ) {}

  gaussian(rows: number, cols: number): Dense {
    const random = new Random(this.seed, this.stream++);
    const X = zeros(rows, cols);
    for (let k = 0; k < X.data.length; k++) X.data[k] = random.normal(k);
    return X;
  }

  uniform(rows: number, cols: number, low: number, high: number): Dense {
    const random = new Random(this.seed, this.stream++);
    const X = zeros(rows, cols);
    for (let k = 0; k < X.data.length; k++) X.data[k] = low + (high - low) * random.uniform(k);
    return X;
  }

  /** The Q factor of a Gaussian matrix, which is uniformly distributed. */
  orthonormal(rows: number, cols: number): Dense {
    checkTall(rows, cols);
    requireRoomForProducts(rows, cols);
    const Q = this.gaussian(rows, cols);
    orthonormalize(Q);
    return Q;
  }

  /** U·diag(σ)·Vᵀ with random orthonormal U and V. */
  withSingularValues(rows: number, cols: number, sigma: Sequence): Dense {
    checkCounts({ rows, cols });
    requireRoomForProducts(rows, cols);
    if (rows < cols) return transposed(this.withSingularValues(cols, rows, sigma));
    const U = this.orthonormal(rows, cols);
    return multiplyRight(U, scaledTranspose(sigma, this.orthonormal(cols, cols)));
  }
}
