import {
  checkNotEmpty,
  distinct,
  type FigureOptions,
  figure,
  logAxis,
  type Spec,
  seriesStyles,
} from "./figure.js";

/** One quantity, on a logarithmic axis. A `y` that is not finite stands for a breakdown. */
export interface CurvePanel {
  readonly title: string;
  readonly points: readonly { readonly series: string; readonly x: number; readonly y: number }[];
}

export interface CurvesOptions extends FigureOptions {
  readonly xTitle: string;
  /** `linear` by default. */
  readonly xScale?: "linear" | "log";
}

function panel({ title, points }: CurvePanel, names: string[], options: CurvesOptions): Spec {
  const { xTitle, xScale = "linear" } = options;
  const { color, shape } = seriesStyles(names, null);
  const axis = logAxis(points.map(({ y }) => y));
  const [bottom, top] = axis.scale.domain as number[];
  const values = points.map(({ series, x, y }) => ({
    series,
    x,
    // Zero has no logarithm, so it lies on the axis.
    value: Number.isFinite(y) ? Math.max(y, bottom) : null,
    top,
    text: `${series} at ${x}: ${Number.isFinite(y) ? y.toPrecision(2) : "breakdown"}`,
  }));
  const y = (field: string): Spec => ({ field, type: "quantitative", title: null, ...axis });
  const ticks = xScale === "log" ? { values: [...new Set(points.map(({ x }) => x))] } : {};
  const notes = { tooltip: { field: "text" }, description: { field: "text" } };
  return {
    title: { text: title, offset: 10 },
    data: { values },
    width: 320,
    height: 260,
    encoding: {
      x: {
        field: "x",
        type: "quantitative",
        title: xTitle,
        scale: { type: xScale, nice: false, padding: 8 },
        axis: { tickCount: 6, ...ticks },
      },
      y: y("value"),
      color,
    },
    layer: [
      {
        mark: {
          type: "line",
          strokeWidth: 1.2,
          invalid: "break-paths-filter-domains",
          aria: false,
        },
      },
      {
        mark: { type: "point", size: 26, strokeWidth: 1.2, opacity: 1 },
        encoding: { shape, ...notes },
      },
      {
        transform: [{ filter: "!isValid(datum.value)" }],
        mark: { type: "text", text: "×", fontSize: 16 },
        encoding: { y: y("top"), ...notes },
      },
    ],
  };
}

/** Any positive quantities against one parameter, with a panel for each and a line for each series. */
export function curvesSpec(panels: readonly CurvePanel[], options: CurvesOptions): Spec {
  const points = panels.flatMap((each) => each.points);
  checkNotEmpty(points, "points");
  const names = distinct(points, ({ series }) => series);
  const notes = points.every(({ y }) => Number.isFinite(y)) ? [] : ["× breakdown"];
  return figure({ hconcat: panels.map((each) => panel(each, names, options)) }, options, notes);
}
