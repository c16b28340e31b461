import { partsOf } from "@orthoblock/core";
import { diagonalFault } from "../assemble/symmetry.js";
import { grow } from "../grow.js";
import type { Cursor } from "../text/cursor.js";
import type { Header } from "./header.js";
import { endLine, readValue } from "./tokens.js";

/** The values of a file's entries, in the order of its lines. */
export class Values {
  data: Float64Array = new Float64Array(0);
  readonly parts: number;
  private readonly isWhole: boolean;

  /** @param capacity - The most entries that `data` will have to hold, if that is known. */
  constructor(
    private readonly header: Header,
    private readonly capacity?: number,
  ) {
    this.parts = partsOf(header.field);
    this.isWhole = header.values.endsWith("integer");
  }

  /** Reads the rest of the line as the value of entry `k`. */
  read(cursor: Cursor, k: number, isDiagonal: boolean): void {
    const { header, parts } = this;
    const at = k * parts;
    if (at + parts > this.data.length)
      this.data = grow(this.data, at + parts, this.capacity && this.capacity * parts);
    const { data } = this;
    if (header.values === "pattern") {
      data[at] = 1;
      endLine(cursor, "indices in a pattern file");
    } else if (parts === 2) {
      data[at] = readValue(cursor, "real part");
      data[at + 1] = readValue(cursor, "imaginary part");
      endLine(cursor, "imaginary part");
    } else {
      data[at] = readValue(cursor, "value");
      endLine(cursor, "value");
      if (this.isWhole && !Number.isInteger(data[at])) {
        throw cursor.fault(`${data[at]} is not an integer; the banner should say real`);
      }
    }
    const fault = isDiagonal && diagonalFault(header.symmetry, data, k, parts);
    if (fault) throw cursor.fault(fault);
  }
}
