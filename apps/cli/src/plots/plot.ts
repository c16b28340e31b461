import type { Spec } from "@orthoblock/stability";

/** A figure with the numbers behind it. */
export interface Plot {
  readonly title: string;
  /** Made only if a file needs it. */
  spec(): Spec;
  /** Flat records, for CSV and for the page's table. */
  readonly rows: readonly object[];
  /** The results as `--json` prints them. */
  readonly results: object;
}

export function versioned({ results }: Pick<Plot, "results">): object {
  return { version: 1, ...results };
}

/** Every key that any row has. */
export function columnsOf({ rows }: Pick<Plot, "rows">): string[] {
  return [...new Set(rows.flatMap((row) => Object.keys(row)))];
}
