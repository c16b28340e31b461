// A paper's statement as a test of our points. The words for a reading are made from the same
// arguments as its number, so the report cannot say one thing and compute another.
import { AXES, type Axis, type Point, QUANTITIES, type Quantity, valueAt } from "./points.js";

/** Limits on "of the order of u" and on "lost", the same for all papers. */
export const WORKING_PRECISION: number = 1e-13;
const LOST: number = 1e-2;

type Range = readonly [least: number, most: number];

/** Which points count. All conditions must hold. */
export type Where = Readonly<Partial<Record<Axis, number | Range>>> & {
  readonly method?: readonly string[];
  readonly skeleton?: readonly string[];
  readonly muscle?: readonly string[];
};

/** A number that is read from the points of a figure. */
export interface Reading {
  readonly label: string;
  of(points: readonly Point[]): number;
}

export interface Claim {
  /** What the paper says, in our words. */
  readonly says: string;
  readonly reading: Reading;
  readonly atLeast?: number;
  readonly atMost?: number;
}

export interface Verdict {
  readonly says: string;
  readonly reading: string;
  readonly value: number;
  readonly atLeast?: number;
  readonly atMost?: number;
  readonly agrees: boolean;
}

const LISTS = ["method", "skeleton", "muscle"] as const;

function rangesOf(where: Where): [Axis, Range][] {
  return (Object.keys(AXES) as Axis[]).flatMap((axis): [Axis, Range][] => {
    const limits = where[axis];
    if (limits === undefined) return [];
    return [[axis, typeof limits === "number" ? [limits, limits] : limits]];
  });
}

/** A number as short as it can be written: 1e-13, not 1.00e-13. */
export function brief(value: number): string {
  if (value === 0 || (value >= 0.01 && value < 1e5)) return String(Number(value.toPrecision(4)));
  return value.toExponential(2).replace(/\.?0*e\+?/, "e");
}

function describe(where: Where): string {
  const lists = LISTS.flatMap((key) => {
    const ids = where[key];
    if (!ids) return [];
    return `${key === "method" ? "" : `${key}${ids.length > 1 ? "s" : ""} `}${ids.join(", ")}`;
  });
  const ranges = rangesOf(where).map(([axis, [from, to]]) =>
    from === to ? `${AXES[axis]} ${brief(from)}` : `${AXES[axis]} ${brief(from)} to ${brief(to)}`,
  );
  return [...(lists.length > 0 ? lists : ["all methods"]), ...ranges].join("; ");
}

/** Throws if a method that is named has no point, since the claim would hold of it vacuously. */
function select(points: readonly Point[], quantity: Quantity, where: Where): [Point, number][] {
  const ranges = rangesOf(where);
  const chosen = points.flatMap((point): [Point, number][] => {
    const value = valueAt(point, quantity);
    const listed = LISTS.every((key) => where[key]?.includes(point[key] ?? "") ?? true);
    const inside = ranges.every(([axis, [from, to]]) => {
      const x = point[axis] ?? Number.NaN;
      return x >= from && x <= to;
    });
    return value !== undefined && listed && inside ? [[point, value]] : [];
  });
  const complete = LISTS.every(
    (key) => where[key]?.every((id) => chosen.some(([point]) => point[key] === id)) ?? true,
  );
  if (chosen.length > 0 && complete) return chosen;
  throw new Error(`no ${QUANTITIES[quantity]} was measured for some of: ${describe(where)}`);
}

function reading(
  prefix: string,
  combine: (values: number[], points: Point[]) => number,
): (quantity: Quantity, where?: Where) => Reading {
  return (quantity, where = {}) => ({
    label: `${prefix}${QUANTITIES[quantity]} (${describe(where)})`,
    of(points): number {
      const chosen = select(points, quantity, where);
      return combine(
        chosen.map(([, value]) => value),
        chosen.map(([point]) => point),
      );
    },
  });
}

type Reader = ReturnType<typeof reading>;

export const largest: Reader = reading("largest ", (values) => Math.max(...values));
export const least: Reader = reading("least ", (values) => Math.min(...values));

/** For a `where` that leaves one point. */
export const only: Reader = reading("", (values) => {
  if (values.length > 1) throw new Error(`one point was expected, and ${values.length} were found`);
  return values[0];
});

/** The p of the least-squares fit by cκᵖ. */
const powerOfKappa: Reader = reading("fitted power of κ in the ", (values, points) => {
  const xs = points.map(({ kappa = Number.NaN }) => Math.log(kappa));
  const mean = xs.reduce((a, b) => a + b) / xs.length;
  const weighted = (terms: number[]): number =>
    terms.reduce((sum, term, k) => sum + (xs[k] - mean) * term, 0);
  return weighted(values.map(Math.log)) / weighted(xs);
});

/** The largest multiple of uκᵖ that a quantity reaches. */
export function overBound(power: 1 | 2, quantity: Quantity, where: Where): Reading {
  const bound = ({ kappa = Number.NaN }: Point): number => (Number.EPSILON / 2) * kappa ** power;
  return reading(`largest multiple of ${power === 1 ? "uκ" : "uκ²"} in the `, (values, points) =>
    Math.max(...values.map((value, k) => value / bound(points[k]))),
  )(quantity, where);
}

export function ratio(above: Reading, below: Reading): Reading {
  return {
    label: `${above.label} ÷ ${below.label}`,
    of: (points) => above.of(points) / below.of(points),
  };
}

/** The largest value of the first method over that of the second. */
export function between(
  quantity: Quantity,
  methods: readonly [string, string],
  where: Where = {},
): Reading {
  const [above, below] = methods.map((method) => largest(quantity, { ...where, method: [method] }));
  return ratio(above, below);
}

/** A reading that is NaN, such as the ratio of two breakdowns, agrees with nothing. */
export function judge({ reading, ...claim }: Claim, points: readonly Point[]): Verdict {
  const value = reading.of(points);
  const { atLeast = Number.NEGATIVE_INFINITY, atMost = Number.POSITIVE_INFINITY } = claim;
  return { ...claim, reading: reading.label, value, agrees: value >= atLeast && value <= atMost };
}

/** The claim that these methods keep orthogonality. */
export function keeps(says: string, where: Where, atMost: number = WORKING_PRECISION): Claim {
  return { says, reading: largest("lossOfOrthogonality", where), atMost };
}

/** The claim that each of these methods loses it, or breaks down. */
export function fails(says: string, where: Where): Claim {
  return { says, reading: least("lossOfOrthogonality", where), atLeast: LOST };
}

/** The claim that the loss of one method grows as κ to this power, from κ = 50 up to `most`. */
export function grows(says: string, method: string, power: number, most: number): Claim {
  const reading = powerOfKappa("lossOfOrthogonality", { method: [method], kappa: [50, most] });
  return { says, reading, atLeast: power - 0.3, atMost: power + 0.3 };
}

/** The claim that these methods lose at most a modest multiple of uκᵖ. */
export function bounded(says: string, power: 1 | 2, where: Where): Claim {
  return { says, reading: overBound(power, "lossOfOrthogonality", where), atMost: 100 };
}
