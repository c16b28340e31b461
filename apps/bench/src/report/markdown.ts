import { formatBytes } from "@orthoblock/core";
import type { Entry } from "../measure/contestant.js";
import { isCost, type Row, ratioOf, verdictOf } from "../measure/row.js";
import { median, spread } from "../measure/statistics.js";

function threeDigits(value: number): string {
  return value >= 999.5 ? value.toFixed(0) : value.toPrecision(3);
}

function formatSeconds(seconds: number): string {
  if (seconds < 1e-3) return `${threeDigits(seconds * 1e6)} µs`;
  return seconds < 1 ? `${threeDigits(seconds * 1e3)} ms` : `${threeDigits(seconds)} s`;
}

function nameCell({ name, detail }: Entry): string {
  return detail ? `${name} (${detail})` : name;
}

function figureCell({ values, fault }: Entry, { ratio }: Row): string {
  if (fault) return fault;
  const figure = (ratio === "memory" ? formatBytes : formatSeconds)(median(values));
  return values.length > 1 ? `${figure} ±${Math.round(100 * spread(values))}%` : figure;
}

/** JSON holds NaN as null. */
function errorCell({ ours, other }: Row): string {
  const errors = [ours, other].map(({ error }) =>
    error === undefined ? "–" : (error ?? Number.NaN).toExponential(1).replace("+", ""),
  );
  return errors.join(" / ");
}

function ratioCell(row: Row): string {
  const ratio = ratioOf(row);
  if (verdictOf(row) === "void") return "**void**";
  if (row.ratio === "share") return `${threeDigits(100 * ratio)}%`;
  return `${threeDigits(ratio)}× ${isCost(row) ? `the ${row.ratio}` : "as fast"}`;
}

function aimCell(row: Row): string {
  if (row.aim === undefined) return "";
  const factor = row.ratio === "share" ? `${Math.round(100 * row.aim)}%` : `${row.aim}×`;
  const aim = `aim ${isCost(row) ? "≤ " : ""}${factor}`;
  const verdict = verdictOf(row);
  return verdict === "void" ? aim : `${aim}: ${verdict === "met" ? "met" : "**missed**"}`;
}

export function line(cells: readonly string[]): string {
  return `| ${cells.join(" | ")} |`;
}

export function table(head: readonly string[], body: readonly (readonly string[])[]): string {
  return [line(head), `${"|---".repeat(head.length)}|`, ...body.map(line)].join("\n");
}

export function cellsOf(row: Row): string[] {
  const sides = [row.ours, row.other].flatMap((entry) => [nameCell(entry), figureCell(entry, row)]);
  return [row.work, ...sides, errorCell(row), ratioCell(row), aimCell(row), row.note ?? ""];
}

const HEAD: readonly string[] = [
  ...["Work", "Ours", "Takes", "Beside", "Takes"],
  ...["Errors", "Ratio", "Aim", "Note"],
];

/** Without the columns that no row fills. */
export function tableOf(rows: readonly Row[]): string {
  const body = rows.map(cellsOf);
  const isFilled = (_: string, k: number): boolean => body.some((cells) => /[^–/ ]/.test(cells[k]));
  return table(
    HEAD.filter(isFilled),
    body.map((cells) => cells.filter(isFilled)),
  );
}
