import { type Arithmetic, float64 } from "@orthoblock/core";
import { bfloat16, doubleDouble, float16, float32, quadDouble } from "@orthoblock/precision";
import type { Cell } from "../sweep/sweep.js";
import { cellNotes, type Measure, measureNames, methodName, skeletonName } from "./cells.js";
import { GUIDE_COLOUR, SERIES_COLOURS } from "./colours.js";
import {
  checkNotEmpty,
  clamped,
  DECADE_LABEL,
  decades,
  distinct,
  type FigureOptions,
  figure,
  groupBy,
  logAxis,
  type Spec,
  seriesStyles,
} from "./figure.js";

/** A cell with the family and the condition number of its matrix. */
export type KappaCell = Cell & { readonly family: string; readonly kappa: number };

export interface KappaPlotOptions extends FigureOptions {
  /** The loss of orthogonality by default. */
  readonly measure?: Measure;
  /** The u of the lines uκ and uκ²; by default that of the cells' precision. Several precisions keep their own. */
  readonly unitRoundoff?: number;
}

/** What the panels of one figure share. Heights are logarithms. */
interface Frame {
  readonly measure: Measure;
  readonly u: number;
  readonly x: Spec;
  readonly kappaMax: number;
  readonly size: readonly [width: number, height: number];
  readonly series: readonly string[];
  seriesOf(cell: Cell): string;
  /** Values are drawn from `floor` to `ceiling`, and breakdowns from there to `top`. */
  readonly floor: number;
  readonly ceiling: number;
  readonly top: number;
}

/** The share of a panel's height that is kept for breakdowns. */
const BAND: number = 0.2;

const PRECISIONS: readonly Arithmetic[] = [
  float64,
  float32,
  float16,
  bfloat16,
  doubleDouble,
  quadDouble,
];

function entryOf(cell: KappaCell, frame: Frame): Spec {
  const { measure, series, floor, ceiling, top } = frame;
  const common = { kappa: cell.kappa, series: frame.seriesOf(cell), status: cell.status };
  const where = `${methodName(cell)} at κ = ${cell.kappa.toExponential(1)}`;
  if (cell.status === "factored") {
    const value = clamped(cell[measure], 10 ** floor, 10 ** ceiling);
    return { ...common, value, text: `${where}: ${cell[measure].toExponential(1)}` };
  }
  // A lane for each series, so that no cross hides another.
  const lane = (series.indexOf(common.series) + 1) / (series.length + 1);
  const height = 10 ** (top - lane * (top - ceiling));
  return { ...common, value: null, height, text: `${where}: ${cell.status}` };
}

/** The line uκ^power, up to where it reaches 1 or leaves the panel. */
function guide(power: number, label: string, { u, kappaMax }: Frame): Spec {
  const at = (kappa: number): Spec => ({ kappa, value: u * kappa ** power });
  const end = Math.min(u ** (-1 / power), kappaMax);
  const line = { type: "line", color: GUIDE_COLOUR, strokeWidth: 1, strokeDash: [6 / power, 3] };
  const beside =
    power === 1 ? { align: "left", dx: 8, dy: 18 } : { align: "right", dx: -9, dy: -7 };
  return {
    layer: [
      { data: { values: [at(1), at(end)] }, mark: { ...line, aria: false } },
      {
        data: { values: [at(end ** 0.7)] },
        mark: { type: "text", text: label, color: GUIDE_COLOUR, aria: false, ...beside },
      },
    ],
  };
}

function panel(title: string, cells: readonly KappaCell[], frame: Frame, first: boolean): Spec {
  const { floor, ceiling, top, size } = frame;
  const { color, shape } = seriesStyles(frame.series, null);
  const notes = { tooltip: { field: "text" }, description: { field: "text" } };
  const y = {
    field: "value",
    type: "quantitative",
    title: first ? measureNames[frame.measure].replace(/ ‖.*/, "") : null,
    scale: { type: "log", domain: [10 ** floor, 10 ** top], nice: false },
    axis: { values: decades(floor, ceiling), labelExpr: DECADE_LABEL },
  };
  const band = {
    data: { values: [{ value: 10 ** ceiling, top: 10 ** top }] },
    mark: { type: "rect", color: "#f1f1f1", aria: false },
    encoding: { y, y2: { field: "top" } },
  };
  const curves = [
    guide(1, "uκ", frame),
    guide(2, "uκ²", frame),
    {
      mark: { type: "line", strokeWidth: 1.2, invalid: "break-paths-filter-domains", aria: false },
      encoding: { color },
    },
    {
      mark: { type: "point", size: 26, strokeWidth: 1.2, opacity: 1 },
      encoding: { color, shape, ...notes },
    },
    {
      transform: [{ filter: { field: "status", equal: "breakdown" } }],
      mark: { type: "text", text: "×", fontSize: 12 },
      encoding: { y: { ...y, field: "height" }, color, ...notes },
    },
  ];
  return {
    title,
    data: { values: cells.map((cell) => entryOf(cell, frame)) },
    width: size[0],
    height: size[1],
    layer: [band, { encoding: { x: frame.x, y }, layer: curves }],
  };
}

/** The rows of panels for the cells of one precision. `all` fixes the series and the axis of κ. */
function rowsOf(
  cells: readonly KappaCell[],
  all: readonly KappaCell[],
  { measure, u, suffix }: Pick<Frame, "measure" | "u"> & { readonly suffix: string },
): Spec[] {
  const together = distinct(all, methodName).length <= SERIES_COLOURS.length;
  const sketched = new Set(all.filter((cell) => "sketched" in cell).map(methodName));
  const star = (cell: Cell): string => (sketched.has(methodName(cell)) ? "*" : "");
  const seriesOf = (cell: Cell): string => (together ? methodName(cell) : cell.muscle) + star(cell);
  const kappas = all.map(({ kappa }) => kappa);
  const [floor, ceiling] = [Math.floor(Math.log10(u / 2)), 2];
  const band = cells.some(({ status }) => status === "breakdown") ? BAND : 0;
  const frame: Frame = {
    measure,
    u,
    x: { field: "kappa", type: "quantitative", title: "κ", ...logAxis([1, ...kappas]) },
    kappaMax: kappas.reduce((a, b) => Math.max(a, b)),
    size: together ? [320, 300] : [215, 230],
    series: distinct(all, seriesOf),
    seriesOf,
    floor,
    ceiling,
    top: floor + (ceiling - floor) / (1 - band),
  };
  const families = groupBy(cells, ({ family }) => family + suffix);
  const row = (groups: [string, KappaCell[]][]): Spec => ({
    hconcat: groups.map(([title, own], k) => panel(title, own, frame, k === 0)),
  });
  return together
    ? [row(families)]
    : families.map(([family, own]) =>
        row(groupBy(own, (cell) => `${skeletonName(cell)}, ${family}`)),
      );
}

/**
 * A measure against κ, with the lines uκ and uκ². A few methods share a panel for each family. More get
 * a row for each family, with a panel for each skeleton and a line for each muscle. Each precision
 * has rows of its own.
 */
export function kappaSpec(cells: readonly KappaCell[], options: KappaPlotOptions = {}): Spec {
  checkNotEmpty(cells, "cells");
  const { measure = "lossOfOrthogonality", unitRoundoff } = options;
  const precisions = groupBy(cells, ({ precision }) => precision);
  const isMixed = precisions.length > 1;
  const rows = precisions.flatMap(([precision, own]) => {
    const known = PRECISIONS.find(({ id }) => id === precision)?.unitRoundoff;
    const u = (isMixed ? (known ?? unitRoundoff) : (unitRoundoff ?? known)) ?? float64.unitRoundoff;
    return rowsOf(own, cells, { measure, u, suffix: isMixed ? `, ${precision}` : "" });
  });
  return figure({ vconcat: rows }, options, cellNotes(cells));
}
