// What a browser tab can take. Larger problems are for the command.

/** The two settings that name a matrix. */
export type Use = "matrix" | "system";

export interface Shape {
  readonly rows: number;
  readonly cols: number;
  readonly sparse: boolean;
}

export const MOST_FILE_BYTES: number = 2 ** 26;
export const MOST_DENSE_ENTRIES: number = 2_000_000;
const MOST_COLUMNS: number = 512;
const MOST_UNKNOWNS: number = 100_000;

function unmetNeed({ rows, cols, sparse }: Shape, use: Use): string | undefined {
  if (rows === 0 || cols === 0) return "at least one row and one column";
  if (use === "matrix" && rows < cols) return "at least as many rows as columns";
  if (use === "matrix" && cols > MOST_COLUMNS) return `at most ${MOST_COLUMNS} columns`;
  if (use === "system" && rows !== cols) return "a square matrix";
  if (use === "system" && rows > MOST_UNKNOWNS) return `at most ${MOST_UNKNOWNS} unknowns`;
  const dense = use === "matrix" || !sparse;
  return dense && rows * cols > MOST_DENSE_ENTRIES
    ? `at most ${MOST_DENSE_ENTRIES} entries`
    : undefined;
}

/** Why a matrix of this shape does not suit this use, if it does not. */
export function faultOf(shape: Shape, use: Use): string | undefined {
  const need = unmetNeed(shape, use);
  return need && `${use === "matrix" ? "the heat map takes" : "the solvers take"} ${need}`;
}
