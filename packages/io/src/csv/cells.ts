import Papa from "papaparse";

/** One character, or " " for any run of blanks. */
export type Delimiter = "\t" | ";" | "," | "|" | " ";

const SIMPLY_QUOTED: RegExp = /^"[^"]*"$/;

/** A quoted cell that is still open at the end of the text, whatever the delimiter. */
export function endsInsideQuotes(text: string): boolean {
  let isInside = false;
  for (let at = text.indexOf('"'); at >= 0; at = text.indexOf('"', at + 1)) {
    // A quote within a cell, as in 5" disk, opens nothing. A doubled one closes and opens again.
    isInside = !isInside && (at === 0 || /[,;|\s"]/.test(text[at - 1]));
  }
  return isInside;
}

function unquoted(cell: string): string {
  const text = cell.trim();
  return text[0] === '"' && SIMPLY_QUOTED.test(text) ? text.slice(1, -1).trim() : text;
}

/** The cells of a record, without their quotes and the blanks around them. */
export function splitCells(text: string, delimiter: Delimiter): string[] {
  const isBlanks = delimiter === " ";
  const pieces = (isBlanks ? text.trim().split(/[ \t]+/) : text.split(delimiter)).map(unquoted);
  if (!pieces.some((piece: string): boolean => piece.includes('"'))) return pieces;
  const record = isBlanks ? text.trim().replace(/[ \t]+/g, " ") : text;
  const { data } = Papa.parse<string[]>(record, { delimiter, newline: "\r" });
  return data[0].map(unquoted);
}

/** How many cells there are up to the last that is not empty. */
export function filledWidth(cells: readonly string[]): number {
  return cells.findLastIndex(Boolean) + 1;
}
