import type { Line } from "../text/line-queue.js";
import { type Delimiter, splitCells } from "./cells.js";
import { isMissing, isNumber, type Mark } from "./numbers.js";

/** On a tie the earlier wins: in 1,5;2,5 and in "a b",1 the later ones lie inside cells. */
const DELIMITERS: readonly Delimiter[] = ["\t", ";", "|", ",", " "];

/** 2 for several cells of numbers, 1 if a name comes first, and 0 for anything else. */
function score(cells: readonly string[]): number {
  const fits = (cell: string): boolean => cell === "" || isMissing(cell) || isNumber(cell);
  if (cells.length < 2 || !cells.slice(1).every(fits) || !cells.some(isNumber)) return 0;
  return fits(cells[0]) ? 2 : 1;
}

/** The delimiter that makes the most rows of numbers out of the first records of a table. */
export function findDelimiter(sample: readonly Line[], decimal: Mark | undefined): Delimiter {
  const last = sample[sample.length - 1].text;
  const present = DELIMITERS.filter(
    (delimiter: Delimiter): boolean =>
      !(delimiter === "," && decimal === "comma" && !/"/.test(last)) &&
      sample.some(({ text }: Line): boolean => text.includes(delimiter)),
  );
  const scores = present.map((delimiter: Delimiter): number =>
    sample.reduce(
      (sum: number, { text }: Line): number => sum + score(splitCells(text, delimiter)),
      0,
    ),
  );
  const best = Math.max(0, ...scores);
  if (best > 0) return present[scores.indexOf(best)];
  // A single column, or text among the numbers, which the right delimiter helps to point out.
  return present.find((delimiter: Delimiter): boolean => last.trim().includes(delimiter)) ?? "\t";
}
