import {
  checkNotEmpty,
  distinct,
  type FigureOptions,
  figure,
  logAxis,
  type Spec,
  seriesStyles,
} from "./figure.js";

/** One iteration of one solver. */
export interface ConvergencePoint {
  readonly method: string;
  readonly iteration: number;
  /** The true ‖b − Ax‖/‖b‖. */
  readonly relativeResidual?: number;
  /** The same as the solver's recurrence estimates it. */
  readonly estimate?: number;
  readonly backwardError?: number;
  readonly lossOfOrthogonality?: number;
  /** Why the solve ended here without converging. */
  readonly failure?: string;
}

type Quantity = Exclude<keyof ConvergencePoint, "method" | "iteration" | "failure">;

/** The parts of a result of `solve` that the curves are made from. */
interface Solved {
  readonly converged: boolean;
  readonly reason: string;
  readonly history: readonly number[];
  readonly cycles: readonly { readonly trace?: readonly Pick<ConvergencePoint, Quantity>[] }[];
}

/** The iterations of a solve that ran with `trace: true`, under the name `method`. */
export function convergencePoints(method: string, result: Solved): ConvergencePoint[] {
  const { history, cycles, converged, reason } = result;
  const measured = [{ relativeResidual: history[0] }, ...cycles.flatMap(({ trace = [] }) => trace)];
  const last = history.length - 1;
  return history.map((estimate, iteration) => ({
    method,
    iteration,
    estimate,
    ...measured[iteration],
    ...(!converged && iteration === last && { failure: reason }),
  }));
}

const PANELS: readonly (readonly [title: string, main: Quantity, faint?: Quantity])[] = [
  ["Residual ‖b − Ax‖/‖b‖", "relativeResidual", "estimate"],
  ["Backward error ‖b − Ax‖/(‖A‖‖x‖ + ‖b‖)", "backwardError"],
  ["Loss of orthogonality ‖I − VᴴV‖", "lossOfOrthogonality"],
];

function panel(
  points: readonly ConvergencePoint[],
  [title, main, faint]: (typeof PANELS)[number],
): Spec {
  const { color, strokeDash } = seriesStyles(
    distinct(points, ({ method }) => method),
    null,
  );
  const drawn = faint ? [main, faint] : [main];
  const axis = logAxis(points.flatMap((point) => drawn.map((key) => point[key] ?? Number.NaN)));
  const [bottom] = axis.scale.domain as number[];
  // Zero has no logarithm, so it lies on the axis.
  const shown = (value: number = Number.NaN): number | null =>
    Number.isFinite(value) ? Math.max(value, bottom) : null;
  const values = points.map((point) => ({
    series: point.method,
    iteration: point.iteration,
    value: shown(point[main]),
    ...(faint && { faint: shown(point[faint]) }),
    ...(point.failure && { text: `${point.method}: ${point.failure}` }),
  }));
  const y = (field: string): Spec => ({ field, type: "quantitative", title: null, ...axis });
  const legend = { symbolType: "stroke", symbolSize: 600, symbolStrokeWidth: 2, symbolOpacity: 1 };
  const estimates = {
    mark: { type: "line", strokeWidth: 4, opacity: 0.22, aria: false },
    encoding: { y: y("faint") },
  };
  const failures = {
    transform: [{ filter: "isValid(datum.text)" }],
    mark: { type: "text", text: "×", fontSize: 22 },
    encoding: { tooltip: { field: "text" }, description: { field: "text" } },
  };
  return {
    title,
    data: { values },
    width: 320,
    height: 260,
    encoding: {
      x: { field: "iteration", type: "quantitative", axis: { tickMinStep: 1, tickCount: 6 } },
      y: y("value"),
      color: { ...color, legend },
    },
    layer: [
      ...(faint ? [estimates] : []),
      {
        mark: { type: "line", strokeWidth: 1.5 },
        encoding: { strokeDash: { ...strokeDash, legend } },
      },
      failures,
    ],
  };
}

/** Residual, backward error and loss of orthogonality by iteration, with a line for each method. */
export function convergenceSpec(
  points: readonly ConvergencePoint[],
  options: FigureOptions = {},
): Spec {
  checkNotEmpty(points, "iterations");
  const has = (key: keyof ConvergencePoint | undefined): boolean =>
    key !== undefined && points.some((point) => point[key] !== undefined);
  const hconcat = PANELS.filter(([, main, faint]) => has(main) || has(faint)).map((each) =>
    panel(points, each),
  );
  const notes = [
    ...(has("estimate") ? ["pale: the solver's own estimate"] : []),
    ...(has("failure") ? ["× ended without converging"] : []),
  ];
  return figure({ hconcat }, options, notes);
}
