import { type Cell, cellLook, type Measure } from "@orthoblock/stability";
import chalk, { Chalk, type ChalkInstance } from "chalk";

interface ColourTable<C extends Cell> {
  readonly title: string;
  readonly measure: Measure;
  readonly unitRoundoff: number;
  /** Row after row, each with the same columns. */
  readonly rows: readonly (readonly [heading: string, cells: readonly C[]])[];
  columnHeading(cell: C): string;
}

/** Sixteen colours cannot show a scale, and terminals that claim no more understand 256 too. */
const paint: ChalkInstance = new Chalk({
  level: process.env.NO_COLOR || chalk.level === 0 ? 0 : chalk.level === 3 ? 3 : 2,
});

/** Cuts the columns into runs that fit into `room`, with at least one in each. */
function fitting(widths: readonly number[], room: number): number[][] {
  const runs: number[][] = [];
  let used = Number.POSITIVE_INFINITY;
  for (const [k, width] of widths.entries()) {
    if (runs.length === 0 || used + width > room) {
      runs.push([]);
      used = 0;
    }
    runs[runs.length - 1].push(k);
    used += width;
  }
  return runs;
}

/** The cells in the colours of the heat map, where the terminal has them, and folded to its width. */
export function colourTable<C extends Cell>(table: ColourTable<C>): string {
  const { title, measure, unitRoundoff, rows } = table;
  const headings = rows[0][1].map(table.columnHeading);
  const looks = rows.map(([, cells]) => cells.map((cell) => cellLook(cell, measure, unitRoundoff)));
  const widths = headings.map(
    (heading, k) => 2 + Math.max(heading.length, ...looks.map((row) => row[k].label.length)),
  );
  const margin = 1 + Math.max(...rows.map(([heading]) => heading.length));
  const padded = (text: string, k: number): string => `${text} `.padStart(widths[k]);
  const line = (heading: string, cells: readonly string[]): string =>
    (heading.padEnd(margin) + cells.join("")).trimEnd();
  const room = (process.stdout.columns || Number.POSITIVE_INFINITY) - margin;
  const parts = fitting(widths, room).flatMap((run) => [
    line(
      "",
      run.map((k) => padded(headings[k], k)),
    ),
    ...looks.map((row, i) =>
      line(
        rows[i][0],
        run.map((k) => paint.bgHex(row[k].fill).hex(row[k].ink)(padded(row[k].label, k))),
      ),
    ),
  ]);
  return [paint.bold(title), ...parts].join("\n");
}
