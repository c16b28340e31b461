// What all figures share.
import { InputError } from "@orthoblock/core";
import { SERIES_COLOURS } from "./colours.js";

/** A Vega-Lite 6 specification, or a part of one, as plain JSON data. */
export type Spec = Readonly<Record<string, unknown>>;

export interface FigureOptions {
  readonly title?: string;
  readonly subtitle?: string;
}

const SHAPES: readonly string[] = [
  ...["circle", "square", "triangle-up", "diamond"],
  ...["triangle-down", "triangle-right", "triangle-left"],
];
const DASHES: readonly (readonly number[])[] = [
  [1, 0],
  [7, 3],
  [2, 2],
  [9, 2, 2, 2],
  [4, 4],
];

/** No axis reaches further from 1, so that its ends and their ratio are finite. */
const MOST_DECADES: number = 150;

const CONFIG: Spec = {
  font: "DejaVu Sans, Verdana, sans-serif",
  view: { stroke: "#cccccc" },
  title: { fontSize: 12, fontWeight: "normal", subtitleColor: "#555555", subtitlePadding: 6 },
  axis: { titleFontWeight: "normal", gridColor: "#ececec", labelLimit: 260 },
  legend: { titleFontWeight: "normal", labelFontSize: 11, labelLimit: 420, symbolLimit: 0 },
};

/** Without the characters that XML forbids, which a file's name may hold. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd");
}

/** Completes a view to a specification. `notes` explain its signs. @internal */
export function figure(view: Spec, options: FigureOptions, notes: readonly string[] = []): Spec {
  const { title = "", subtitle } = options;
  const lines = [subtitle ?? "", notes.join(";  ")].filter(Boolean).map(printable);
  // Vega-Lite drops the subtitle of an empty title.
  const heading = { text: printable(title) || " ", subtitle: lines, anchor: "start", offset: 14 };
  return {
    $schema: "https://vega.github.io/schema/vega-lite/v6.json",
    ...((title || lines.length > 0) && { title: { ...heading, fontSize: 16, limit: 900 } }),
    background: "#ffffff",
    padding: 14,
    ...view,
    config: CONFIG,
  };
}

/** `value` within an axis' range. NaN comes from overflow, so it counts as large. */
export function clamped(value: number, least: number, most: number): number {
  return Number.isNaN(value) ? most : Math.max(Math.min(value, most), least);
}

export function checkNotEmpty(data: readonly unknown[], what: string): void {
  if (!Array.isArray(data) || data.length === 0)
    throw new InputError(`there are no ${what} to plot`);
}

/** The items that share each key, in order of first appearance. */
export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): [string, T[]][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups];
}

export function distinct<T>(items: readonly T[], keyOf: (item: T) => string): string[] {
  return [...new Set(items.map(keyOf))];
}

/** The powers of ten from 10^least to 10^most, thinned to about `count`, with 1 among them. */
export function decades(least: number, most: number, count: number = 6): number[] {
  const step = Math.max(Math.ceil((most - least) / count), 1);
  const first = Math.ceil(least / step);
  const length = Math.floor(most / step) - first + 1;
  return Array.from({ length }, (_, k) => Number(`1e${(first + k) * step}`));
}

export const DECADE_LABEL: string =
  "datum.value == 1 ? '1' : replace(format(datum.value, '.0e'), '+', '')";

/** The scale and axis of whole decades around the positive, finite ones of `values`. */
export function logAxis(values: readonly number[]): { scale: Spec; axis: Spec } {
  const logs = values
    .map(Math.log10)
    .filter(Number.isFinite)
    .map((log) => clamped(log, -MOST_DECADES, MOST_DECADES));
  const least = Math.floor(logs.reduce((a, b) => Math.min(a, b), logs[0] ?? 0));
  const most = Math.ceil(logs.reduce((a, b) => Math.max(a, b), least + 1));
  return {
    scale: { type: "log", domain: [10 ** least, 10 ** most], nice: false, clamp: true },
    axis: { values: decades(least, most), labelExpr: DECADE_LABEL },
  };
}

/**
 * Encodings that tell the values of the field `series` apart: by colour, and by shape or dashes.
 * @internal
 */
export function seriesStyles(
  names: readonly string[],
  title: string | null,
): Record<"color" | "shape" | "strokeDash", Spec> {
  const by = (range: readonly unknown[]): Spec => ({
    field: "series",
    type: "nominal",
    title,
    scale: { domain: names, range },
  });
  return { color: by(SERIES_COLOURS), shape: by(SHAPES), strokeDash: by(DASHES) };
}
