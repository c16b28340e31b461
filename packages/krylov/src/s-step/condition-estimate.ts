import { type Arithmetic, Small } from "@orthoblock/core";

/** A unit vector x, and σ = ‖xᴴR‖. */
interface Probe {
  readonly sigma: number;
  readonly x: Small;
}

/**
 * The best probe (c·x; e) for the triangle with the new column (w; r): (c, e) is the left singular
 * vector of [σ xᴴw; 0 r], for its larger or its smaller singular value.
 */
function extendProbe({ sigma, x }: Probe, w: Small, r: Small, want: "largest" | "least"): Probe {
  const { arithmetic } = x;
  const alpha = x.adjointTimes(w);
  const size = Math.max(sigma, alpha.norm(), r.norm()) || 1;
  const [f, g, h] = [sigma / size, alpha.norm() / size, r.norm() / size];
  const larger = (Math.hypot(f + h, g) + Math.hypot(f - h, g)) / 2;
  const angle = Math.atan2(2 * g * h, f * f + g * g - h * h) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const [c, e] = want === "largest" ? [cos, sin] : [-sin, cos];
  const last = phaseOf(r).times(phaseOf(alpha).adjoint());
  return {
    sigma: want === "largest" ? larger * size : larger && (f * r.norm()) / larger,
    x: x.scaled(arithmetic.from(c)).above(last.scaled(arithmetic.from(e))),
  };
}

function phaseOf(z: Small): Small {
  const { divide, abs, one } = z.arithmetic;
  const entry = z.get(0, 0);
  return Small.of(z.arithmetic, 1, 1, () => (z.norm() === 0 ? one : divide(entry, abs(entry))));
}

/**
 * The extreme singular values of an upper triangle that grows by columns, in O(k) for column k.
 * Both estimates lie inside the true range, so the condition number is underestimated.
 *
 * @see Bischof, "Incremental condition estimation", 1990.
 */
export class ConditionEstimate {
  static empty(arithmetic: Arithmetic): ConditionEstimate {
    const probe = { sigma: 1, x: new Small(arithmetic, 0, 1) };
    return new ConditionEstimate(probe, probe);
  }

  private constructor(
    private readonly largest: Probe,
    private readonly least: Probe,
  ) {}

  /** NaN if a column was not finite, so that `condition <= limit` fails. */
  get condition(): number {
    return this.largest.sigma / this.least.sigma;
  }

  /** The estimate with one more column. Entries below the diagonal are ignored. */
  extended(column: Small): ConditionEstimate {
    const k = this.least.x.rows;
    const [w, r] = [column.resized(k, 1), column.part(k, 0, 1, 1)];
    if (k === 0) {
      const probe = { sigma: r.norm(), x: Small.identity(column.arithmetic, 1) };
      return new ConditionEstimate(probe, probe);
    }
    return new ConditionEstimate(
      extendProbe(this.largest, w, r, "largest"),
      extendProbe(this.least, w, r, "least"),
    );
  }
}
