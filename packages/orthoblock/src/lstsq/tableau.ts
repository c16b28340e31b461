// The solutions of an underdetermined system, as basic unknowns in terms of free ones. The basis is
// improved by exchanges, as in Goreinov et al., "How to find a good submatrix", 2010.
import { type Scalar, Small, solveUpper, vectorNorm } from "@orthoblock/core";
import type { Pivoted } from "./rank.js";
import { timesPowerOfTwo } from "./units.js";

/** Exchanges go on until no coefficient exceeds 2 to this power, in the caller's units. */
const LARGEST_EXPONENT: number = 2;
/** The error of a scaled column of the triangular factor, in units of roundoff. */
const COLUMN_NOISE: number = 8;

/**
 * All y with y₁ = z − W·y₂, where y₁ is the first `rank` unknowns. W takes the place of R₁₂ in M.
 * These are the unknowns of scaled columns; the caller's are x[k] = y[k]·2^exponent(k).
 */
export class Tableau {
  readonly z: Small;
  /** The inverse of the basic columns. It carries their noise to W, if any units differ. */
  private readonly inverse: Small;
  private noiseByRow: number[] = [];

  constructor(
    private readonly pivoted: Pivoted,
    readonly rank: number,
    private readonly exponents: Int16Array,
  ) {
    const { M, c } = pivoted;
    const inOneUnit = exponents.every((exponent) => exponent === exponents[0]);
    this.z = solveUpper(M, c.resized(rank, 1));
    this.inverse = solveUpper(M, Small.identity(M.arithmetic, rank, inOneUnit ? 0 : rank));
    for (let j = rank; j < M.cols; j++) M.place(0, j, solveUpper(M, M.part(0, j, rank, 1)));
    this.measureNoise();
  }

  exponent(k: number): number {
    return this.exponents[this.pivoted.order[k]];
  }

  /** Visits the coefficients of free unknown j in the caller's units. The others are zero. */
  forEachCoefficient(j: number, visit: (i: number, w: Scalar) => void): void {
    const { M } = this.pivoted;
    this.forEachSignificant(j, (i, shift) =>
      visit(i, timesPowerOfTwo(M.arithmetic, M.get(i, j), shift)),
    );
  }

  /** Chooses a basis in which the coefficients are small in the caller's units. */
  balance(): void {
    const { M } = this.pivoted;
    for (;;) {
      let [row, col, largest] = [-1, -1, LARGEST_EXPONENT];
      for (let j = this.rank; j < M.cols; j++) {
        this.forEachSignificant(j, (i, shift) => {
          const size = Math.log2(M.magnitude(i, j)) + shift;
          if (size > largest) [row, col, largest] = [i, j, size];
        });
      }
      if (row < 0) return;
      this.exchange(row, col);
    }
  }

  /** Sets free unknown j to `value`, and takes its part off z. */
  fix(j: number, value: Scalar): void {
    const { arithmetic, data, rows } = this.pivoted.M;
    arithmetic.axpy(this.rank, arithmetic.negate(value), data, j * rows, this.z.data, 0);
  }

  /**
   * Leaves out what may be rounding error, if the units magnify it. Otherwise the noise between two
   * copies of a large column would pass for a cheap substitute of a small one.
   */
  private forEachSignificant(j: number, visit: (i: number, shift: number) => void): void {
    const { M } = this.pivoted;
    const { arithmetic } = M;
    const growth = 1 + arithmetic.real(vectorNorm(arithmetic, this.rank, M.data, j * M.rows));
    for (let i = 0; i < this.rank; i++) {
      const shift = this.exponent(i) - this.exponent(j);
      if (shift <= 1 || M.magnitude(i, j) > growth * this.noiseByRow[i]) visit(i, shift);
    }
  }

  private measureNoise(): void {
    const { inverse } = this;
    const noise = COLUMN_NOISE * inverse.arithmetic.unitRoundoff;
    this.noiseByRow = Array.from(
      { length: this.rank },
      (_, i) => noise * inverse.part(i, 0, 1, inverse.cols).norm(),
    );
  }

  /** Basic unknown i and free unknown j change places. */
  private exchange(i: number, j: number): void {
    const { rank } = this;
    const { M, order } = this.pivoted;
    const { arithmetic } = M;
    const w = M.part(0, j, rank, 1);
    const eliminate = (A: Small, from: number): void => {
      for (let k = from; k < A.cols; k++) {
        const ratio = arithmetic.divide(A.get(i, k), w.get(i, 0));
        arithmetic.axpy(rank, arithmetic.negate(ratio), w.data, 0, A.data, k * A.rows);
        A.set(i, k, ratio);
      }
    };
    M.place(0, j, new Small(arithmetic, rank, 1)).set(i, j, arithmetic.one);
    eliminate(M, rank);
    eliminate(this.z, 0);
    eliminate(this.inverse, 0);
    [order[i], order[j]] = [order[j], order[i]];
    this.measureNoise();
  }
}
