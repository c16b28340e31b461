import { allocateArray, InputError, partsOf } from "@orthoblock/core";
import type { MatrixFile } from "@orthoblock/io";
import { dense } from "./input.js";

const LISTED: number = 12;
const NAME_LENGTH: number = 40;

const quote = (name: string): string => JSON.stringify(name.slice(0, NAME_LENGTH));
const folded = (name: string): string =>
  name.normalize("NFKC").replace(/\s+/g, " ").trim().toLowerCase();

/** By its exact name, else by its name in any case, else by its number from 1. */
function findColumn(
  { matrix, columnNames: names = [] }: MatrixFile,
  wanted: string,
  file: string,
): number {
  for (const spell of [String, folded]) {
    const matches = names.flatMap((name, j) => (spell(name) === spell(wanted) ? j : []));
    if (matches.length === 1) return matches[0];
    if (matches.length > 1) {
      const numbers = matches.slice(0, LISTED).map((j) => j + 1);
      throw new InputError(
        `${file}: columns ${numbers.join(" and ")} are all named ${quote(wanted)}; give a number`,
      );
    }
  }
  if (/^[1-9]\d*$/.test(wanted) && Number(wanted) <= matrix.cols) return Number(wanted) - 1;
  const listed =
    names.slice(0, LISTED).map(quote).join(", ") + (names.length > LISTED ? ", …" : "");
  const choices = listed
    ? `its columns are ${listed}`
    : `it has no header, so give a number from 1 to ${matrix.cols}`;
  throw new InputError(`${file} has no column ${quote(wanted)}; ${choices}`);
}

function namesOf({ matrix, columnNames }: MatrixFile): readonly string[] {
  return columnNames ?? Array.from({ length: matrix.cols }, (_, j) => `column ${j + 1}`);
}

/** A table without its response column, which becomes the right-hand side. It reuses the table's memory. */
export function splitResponse(table: MatrixFile, response: string, file: string): MatrixFile {
  const j = findColumn(table, response, file);
  const { rows, cols, data, field } = dense(table.matrix);
  const length = rows * partsOf(field);
  const rhs = { rows, cols: 1, data: data.slice(j * length, (j + 1) * length), field };
  const rest = data.copyWithin(j * length, (j + 1) * length).subarray(0, (cols - 1) * length);
  const names = namesOf(table).toSpliced(j, 1);
  return {
    matrix: { rows, cols: cols - 1, data: rest, field },
    rhs,
    columnNames: cols > 1 ? names : undefined,
  };
}

export function withIntercept(table: MatrixFile): MatrixFile {
  const { rows, cols, data: given, field } = dense(table.matrix);
  const parts = partsOf(field);
  const data = allocateArray(
    Float64Array,
    rows * (cols + 1) * parts,
    `a ${rows}×${cols + 1} matrix`,
  );
  for (let i = 0; i < rows; i++) data[i * parts] = 1;
  data.set(given, rows * parts);
  return {
    matrix: { rows, cols: cols + 1, data, field },
    columnNames: ["(intercept)", ...namesOf(table)],
  };
}
