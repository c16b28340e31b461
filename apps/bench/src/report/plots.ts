import { figure, type Spec, seriesStyles } from "@orthoblock/stability";
import { figureOf, type Row, ratioOf, verdictOf } from "../measure/row.js";
import type { TableId } from "./tables.js";

export interface Plot {
  /** The section that shows it. */
  readonly table: TableId;
  readonly file: string;
  readonly title: string;
  readonly spec: Spec;
}

function quantity(field: string, title: string): Spec {
  return { field, type: "quantitative", title };
}

function speedUps(rows: readonly Row[]): Spec {
  const values = rows.map((row) => ({
    label: `${row.work}: ${row.ours.name} / ${row.other.name}`,
    ratio: ratioOf(row),
    aim: row.aim ?? null,
    series: verdictOf(row),
  }));
  const { color } = seriesStyles(["met", "missed", "no aim"], null);
  const title = "times as fast; the black mark is the aim";
  return {
    data: { values },
    width: 380,
    height: { step: 20 },
    encoding: {
      y: { field: "label", type: "nominal", sort: null, title: null, axis: { labelLimit: 460 } },
    },
    layer: [
      { mark: "bar", encoding: { x: { ...quantity("ratio", title), stack: null }, color } },
      {
        mark: { type: "tick", color: "black", thickness: 2, opacity: 1 },
        encoding: { x: quantity("aim", title) },
      },
    ],
  };
}

function timeAgainstLatency(rows: readonly Row[]): Spec {
  const values = rows.map(({ ours, other, latency = 0 }) => ({
    series: ours.name,
    milliseconds: 1000 * latency,
    measured: figureOf(ours),
    model: figureOf(other),
  }));
  const { color, shape } = seriesStyles([...new Set(values.map(({ series }) => series))], null);
  const y = (field: string): Spec => ({
    ...quantity(field, "seconds; points are runs, and lines the model"),
    scale: { type: "log" },
  });
  return {
    data: { values },
    width: 460,
    height: 320,
    encoding: { x: quantity("milliseconds", "milliseconds for a reduction"), color },
    layer: [
      { mark: { type: "line", strokeWidth: 1 }, encoding: { y: y("model") } },
      { mark: { type: "point", filled: true, size: 60 }, encoding: { y: y("measured"), shape } },
    ],
  };
}

const DRAWINGS: readonly (readonly [TableId, string, (rows: readonly Row[]) => Spec])[] = [
  ["native-qr", "QR beside LAPACK and OpenBLAS", speedUps],
  ["native-solve", "GMRES beside PETSc", speedUps],
  ["latency", "Time against latency on two ranks", timeAgainstLatency],
];

/** Void rows are not drawn. */
export function plotsOf(rows: readonly Row[]): Plot[] {
  return DRAWINGS.flatMap(([table, title, draw]) => {
    const shown = rows.filter((row) => row.table === table && verdictOf(row) !== "void");
    if (shown.length === 0) return [];
    return {
      table,
      title,
      file: `images/speed-${table}.svg`,
      spec: figure(draw(shown), { title }),
    };
  });
}
