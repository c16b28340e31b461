import { GUIDE_COLOUR } from "./colours.js";
import {
  checkNotEmpty,
  clamped,
  type FigureOptions,
  figure,
  logAxis,
  type Spec,
  seriesStyles,
} from "./figure.js";

export interface TradeoffPoint {
  readonly method: string;
  /** Absent after a breakdown, as the error is. */
  readonly seconds?: number;
  /** The larger of the loss of orthogonality and the residual. */
  readonly error?: number;
}

export interface TradeoffOptions extends FigureOptions {
  /** The largest error that will do. */
  readonly accuracy: number;
}

const [ENOUGH, SHORT]: readonly string[] = ["accurate enough", "not accurate enough"];

/** The time and the error of each method side by side, from the fastest down. */
export function tradeoffSpec(points: readonly TradeoffPoint[], options: TradeoffOptions): Spec {
  checkNotEmpty(points, "methods");
  const { accuracy } = options;
  const timeOf = ({ seconds = Number.MAX_VALUE }: TradeoffPoint): number => seconds;
  const sorted = [...points].sort((a, b) => timeOf(a) - timeOf(b));
  const errors = logAxis([accuracy, ...points.map(({ error = Number.NaN }) => error)]);
  const [least, most] = errors.scale.domain as number[];
  const values = sorted.map(({ method, seconds, error }) => ({
    method,
    milliseconds: seconds === undefined ? null : 1000 * seconds,
    error: error === undefined ? null : clamped(error, least, most),
    series: error !== undefined && error <= accuracy ? ENOUGH : SHORT,
  }));
  const { color, shape } = seriesStyles([ENOUGH, SHORT], null);
  const y = {
    field: "method",
    type: "nominal",
    scale: { domain: values.map(({ method }) => method) },
  };
  const x = {
    field: "error",
    type: "quantitative",
    title: "loss of orthogonality or residual",
    ...errors,
  };
  const times = {
    mark: "bar",
    encoding: {
      x: { field: "milliseconds", type: "quantitative", stack: null, axis: { tickCount: 6 } },
      y: { ...y, title: null },
      color,
    },
  };
  const breakdowns = {
    transform: [{ filter: "!isValid(datum.error)" }],
    mark: { type: "text", text: "× breakdown", x: 4, align: "left", fontSize: 10 },
    encoding: { y: { ...y, title: null } },
  };
  const dots = {
    mark: { type: "point", filled: true, size: 55, opacity: 1 },
    encoding: {
      x,
      y: { ...y, title: null, axis: { labels: false, ticks: false, grid: true } },
      color,
      shape,
    },
  };
  const limit = {
    data: { values: [{ error: accuracy }] },
    mark: { type: "rule", color: GUIDE_COLOUR, strokeDash: [5, 3] },
    encoding: { x },
  };
  const size = { width: 300, height: { step: 17 } };
  const hconcat = [
    { ...size, layer: [times, breakdowns] },
    { ...size, layer: [limit, dots] },
  ];
  return figure({ data: { values }, hconcat }, options);
}
