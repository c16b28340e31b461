import { curvesSpec, type Spec } from "@orthoblock/stability";
import { AXES, type Axis, type Point, QUANTITIES, type Quantity, valueAt } from "../points.js";

/** Which quantities are drawn, and against what. */
export interface Axes {
  readonly against: Axis;
  readonly quantities: readonly Quantity[];
  readonly xScale?: "linear" | "log";
}

export function drawCurves(
  { against, quantities, xScale }: Axes,
  points: readonly Point[],
): Spec[] {
  const panels = quantities.map((quantity) => ({
    title: QUANTITIES[quantity],
    points: points.flatMap((point) => {
      const [x, y] = [point[against], valueAt(point, quantity)];
      return x === undefined || y === undefined ? [] : { series: point.method, x, y };
    }),
  }));
  return [curvesSpec(panels, { xTitle: AXES[against], xScale })];
}
