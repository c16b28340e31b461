// What the experiments measure, and the names that figures and claims give it.

export const AXES = {
  kappa: "κ",
  blockSize: "block size",
  columns: "columns",
  iteration: "iteration",
  step: "step",
} as const;

export const QUANTITIES = {
  lossOfOrthogonality: "loss of orthogonality",
  residual: "residual ‖X − QR‖/‖X‖",
  choleskyResidual: "Cholesky residual",
  condition: "κ(Q)",
  sketchCondition: "κ of the sketch of Q",
  relativeResidual: "true residual",
  estimate: "estimated residual",
  backwardError: "backward error",
  paigeMeasure: "Paige's measure ‖S‖₂",
  reductions: "global reductions",
  iterations: "iterations",
  firstCycle: "length of the first cycle",
} as const;

export type Axis = keyof typeof AXES;
export type Quantity = keyof typeof QUANTITIES;

/** One measurement of one method. */
export type Point = Readonly<Partial<Record<Axis | Quantity, number>>> & {
  readonly method: string;
  /** The gallery's name for the matrix. */
  readonly matrix: string;
  readonly rows: number;
  readonly cols: number;
  readonly skeleton?: string | null;
  readonly muscle?: string;
  readonly status?: string;
};

/** Infinite after a breakdown or an overflow, and undefined where it was not measured. */
export function valueAt(point: Point, quantity: Quantity): number | undefined {
  const value = point[quantity];
  return point.status === "breakdown" || Number.isNaN(value) ? Number.POSITIVE_INFINITY : value;
}
