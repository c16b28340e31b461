import { FormatError, quote } from "../errors.js";
import type { Delimiter } from "./cells.js";
import type { Mark, Reading } from "./numbers.js";

/** A cell for messages. `line` and `column` count from 1. */
export interface Cell {
  readonly text: string;
  readonly line: number;
  readonly column: number;
}

export function cellFault({ line, column }: Omit<Cell, "text">, cause: string): FormatError {
  return new FormatError(`line ${line}, column ${column}: ${cause}`);
}

const OTHER: Readonly<Record<Mark, Mark>> = { point: "comma", comma: "point" };

/** Works out a table's decimal mark from all of its numbers, and what 1.234 and 1,234 then mean. */
export class DecimalMarks {
  private mark: Mark | undefined;
  private evidence: Cell | undefined;
  private groupsThousands: boolean;
  private readonly doubtful: Partial<Record<Mark, { first: Cell; entries: number[] }>> = {};

  constructor(
    private readonly delimiter: Delimiter,
    stated: Mark | undefined,
  ) {
    this.mark = stated;
    this.groupsThousands = stated !== undefined;
  }

  get isPoint(): boolean {
    return this.mark === "point";
  }

  /** Takes note of the number that became entry `k`. */
  note({ mark, isDoubtful, isGrouped }: Reading, cell: Cell, k: number): void {
    if (isGrouped) this.groupsThousands = true;
    if (mark === undefined || mark === this.mark) return;
    if (isDoubtful) {
      const doubtful = this.doubtful[mark] ?? { first: cell, entries: [] };
      doubtful.entries.push(k);
      this.doubtful[mark] = doubtful;
    } else if (this.mark === undefined) {
      [this.mark, this.evidence] = [mark, cell];
    } else {
      const { evidence } = this;
      const other = evidence
        ? `${quote(evidence.text)} in line ${evidence.line}, column ${evidence.column} has`
        : "the option decimal says";
      throw cellFault(
        cell,
        `${quote(cell.text)} has a decimal ${mark}, but ${other} a ${this.mark}`,
      );
    }
  }

  /** Corrects the entries whose mark turned out to group thousands. */
  settle(entries: Float64Array): void {
    // Spreadsheets separate by semicolons where the comma is the decimal mark.
    const mark = this.mark ?? (this.delimiter === ";" ? "comma" : "point");
    const open = this.doubtful[OTHER[mark]];
    if (!open) return;
    if (!this.groupsThousands) {
      const { text } = open.first;
      const meanings = `${text.replace(",", ".")} or ${text.replace(/[.,]/, "")}`;
      throw cellFault(
        open.first,
        `${quote(text)} is ambiguous: ${meanings}; set the option decimal to point or comma`,
      );
    }
    for (const k of open.entries) entries[k] = Math.round(1000 * entries[k]);
  }
}
