import { allocateArray } from "@orthoblock/core";
import type { Entries } from "./entries.js";

/** What is left of a unit column that depends on the earlier ones. */
const ROUNDING_NOISE: number = 1e-14;

/**
 * Solves many tiny least-squares problems in one workspace, by modified Gram-Schmidt on [A, b].
 * `Small` would allocate for each of them.
 */
export class TinyLeastSquares {
  /** [A, b], column-major, for the caller to fill. The columns of A must have norms of at most 1. */
  augmented: Float64Array = new Float64Array(0);
  private R: Float64Array = new Float64Array(0);
  private rows: number = 0;
  private cols: number = 0;

  constructor(private readonly entries: Entries) {}

  /** Starts a problem whose A has this shape, with all entries zero. */
  reset(rows: number, cols: number): void {
    const zeros = (array: Float64Array, height: number): Float64Array => {
      const length = height * (cols + 1) * this.entries.parts;
      if (length <= array.length) return array.fill(0, 0, length);
      return allocateArray(Float64Array, length, `a ${rows}×${cols} least-squares problem`);
    };
    this.augmented = zeros(this.augmented, rows);
    this.R = zeros(this.R, cols);
    this.rows = rows;
    this.cols = cols;
  }

  /** The x that minimizes ‖b − Ax‖₂, with zeros for dependent columns. It is valid until `reset`. */
  solve(): Float64Array {
    const { entries, R, cols } = this;
    for (let p = 0; p < cols; p++) this.orthogonalizeAgainst(p);
    const x = R.subarray(cols * cols * entries.parts, cols * (cols + 1) * entries.parts);
    for (let p = cols - 1; p >= 0; p--) {
      entries.multiply(x, p, R, p + p * cols);
      for (let q = 0; q < p; q++) entries.subtractProduct(x, q, R, q + p * cols, x, p);
    }
    return x;
  }

  /** Normalizes column p and takes it out of the later ones. R gets the reciprocal of its norm. */
  private orthogonalizeAgainst(p: number): void {
    const { entries, augmented: W, R, rows, cols } = this;
    const [q, pivot] = [p * rows, p + p * cols];
    for (let i = 0; i < rows; i++) entries.addInner(R, pivot, W, q + i, W, q + i);
    const norm = Math.sqrt(entries.size(R, pivot));
    const inverse = norm > ROUNDING_NOISE ? 1 / norm : 0;
    entries.set(R, pivot, inverse);
    for (let i = 0; i < rows; i++) entries.scale(W, q + i, inverse);
    for (let later = p + 1; later <= cols; later++) {
      const [w, r] = [later * rows, p + later * cols];
      for (let i = 0; i < rows; i++) entries.addInner(R, r, W, q + i, W, w + i);
      for (let i = 0; i < rows; i++) entries.subtractProduct(W, w + i, R, r, W, q + i);
    }
  }
}
