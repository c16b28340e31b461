import { float64 } from "@orthoblock/core";
import type { Cell } from "../sweep/sweep.js";
import {
  cellLook,
  cellNotes,
  type Measure,
  measureNames,
  methodName,
  skeletonName,
} from "./cells.js";
import { RAMP } from "./colours.js";
import {
  checkNotEmpty,
  clamped,
  DECADE_LABEL,
  decades,
  distinct,
  type FigureOptions,
  figure,
  groupBy,
  printable,
  type Spec,
} from "./figure.js";

export interface HeatmapOptions extends FigureOptions {
  /** A panel for each; by default the loss of orthogonality and the residual. */
  readonly measures?: readonly Measure[];
  /** Where the colours begin; by default that of float64. They end at 1. */
  readonly unitRoundoff?: number;
  /** The rows and the columns, for a map whose cells are not all known yet. */
  readonly skeletons?: readonly (string | null)[];
  readonly muscles?: readonly string[];
}

const [CELL_WIDTH, CELL_HEIGHT]: readonly number[] = [46, 26];

function entryOf(cell: Cell, measure: Measure, u: number): Spec {
  const { label, fill, ink } = cellLook(cell, measure, u);
  return {
    skeleton: skeletonName(cell),
    muscle: cell.muscle,
    status: cell.status,
    shade: cell.status === "factored" ? clamped(cell[measure], u, 1) : u,
    fill,
    label,
    ink,
    text: `${methodName(cell)}: ${cell.status === "factored" ? label : cell.status}`,
  };
}

function panel(cells: readonly Cell[], measure: Measure, options: HeatmapOptions): Spec {
  const { unitRoundoff: u = float64.unitRoundoff } = options;
  const rows = options.skeletons?.map((skeleton) => skeletonName({ skeleton }));
  const side = (field: string, domain: readonly string[], axis: Spec): Spec => ({
    field,
    type: "nominal",
    scale: { domain, paddingInner: 0.05 },
    axis: { ticks: false, domain: false, labelPadding: 5, ...axis },
  });
  const shade = {
    field: "shade",
    type: "quantitative",
    scale: { type: "log", domain: [u, 1], range: RAMP, interpolate: "rgb", nice: false },
    legend: { title: null, values: decades(Math.log10(u), 0, 4), labelExpr: DECADE_LABEL },
  };
  return {
    title: measureNames[measure],
    data: { values: cells.map((cell) => entryOf(cell, measure, u)) },
    width: { step: CELL_WIDTH },
    height: { step: CELL_HEIGHT },
    view: { stroke: null },
    encoding: {
      x: side("muscle", options.muscles ?? distinct(cells, ({ muscle }) => muscle), {
        labelAngle: -40,
      }),
      y: side("skeleton", rows ?? distinct(cells, skeletonName), {}),
      tooltip: { field: "text" },
      description: { field: "text" },
    },
    layer: [
      {
        transform: [{ filter: { field: "status", equal: "factored" } }],
        mark: "rect",
        encoding: { color: shade },
      },
      {
        transform: [{ filter: { not: { field: "status", equal: "factored" } } }],
        mark: "rect",
        encoding: { fill: { field: "fill", type: "nominal", scale: null } },
      },
      {
        mark: { type: "text", aria: false, fontSize: { expr: "datum.label == '×' ? 16 : 10" } },
        encoding: {
          text: { field: "label" },
          fill: { field: "ink", type: "nominal", scale: null },
        },
      },
    ],
  };
}

/** Skeletons against muscles, with a row of panels for each matrix and precision among the cells. */
export function heatmapSpec(cells: readonly Cell[], options: HeatmapOptions = {}): Spec {
  checkNotEmpty(cells, "cells");
  const { measures = ["lossOfOrthogonality", "residual"] } = options;
  const groups = groupBy(cells, ({ matrix, precision }) => `${matrix}, ${precision}`);
  const vconcat = groups.map(([name, own]) => ({
    ...(groups.length > 1 && { title: { text: printable(name), fontSize: 14 } }),
    hconcat: measures.map((measure) => panel(own, measure, options)),
  }));
  return figure({ vconcat }, options, cellNotes(cells));
}
