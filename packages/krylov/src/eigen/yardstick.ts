import type { Arithmetic } from "@orthoblock/core";

/**
 * What residuals are measured against. That is |λ|, unless rounding must leave more than rtol·|λ|.
 * Then a residual at the level of u·‖A‖ will do, but only while it says something: it must still be
 * small beside λ, or so small beside every row of A that λ is zero on any scale that A has.
 */
export class Yardstick {
  readonly rtol: number;
  /** u, but no finer than the plain numbers that hold the values. */
  private readonly u: number;
  private readonly usual: number;

  constructor({ unitRoundoff }: Arithmetic, rtol: number | undefined) {
    this.u = Math.max(unitRoundoff, Number.EPSILON / 2);
    this.usual = 100 * this.u ** 0.75;
    this.rtol = rtol ?? this.usual;
  }

  /** @param leastRow - The norm of the least row that is not zero; without it any small λ is zero. */
  sizeOf(modulus: number, norm: number, leastRow: number = Number.POSITIVE_INFINITY): number {
    const { u, usual, rtol } = this;
    const rounding = usual * u ** 0.2 * norm;
    const telling = Math.max(Math.cbrt(u) * modulus, u ** 0.6 * leastRow);
    // A looser tolerance asks less of λ. It does not make rounding errors larger.
    return Math.max(modulus, Math.min(rounding, telling) / Math.max(rtol, usual)) || 1;
  }
}
