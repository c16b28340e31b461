import { partsOf } from "@orthoblock/core";
import { grow } from "../grow.js";
import type { Cursor } from "../text/cursor.js";
import type { Header } from "./header.js";
import { endLine, readValue } from "./tokens.js";

/** The values of a file's entries, in the order of its lines. */
export class Values {
  data: Float64Array = new Float64Array(0);
  readonly parts: number;
  private readonly isWhole: boolean;

  constructor(private readonly header: Header) {
    this.parts = partsOf(header.field);
    this.isWhole = header.values.endsWith("integer");
  }

  /** Reads the rest of the line as the value of entry `k`. */
  read(cursor: Cursor, k: number, isDiagonal: boolean): void {
    const { header, parts } = this;
    const at = k * parts;
    if (at + parts > this.data.length)
      this.data = grow(this.data, at + parts, header.count * parts);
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
    if (isDiagonal) this.checkDiagonal(cursor, data[at], parts === 2 ? data[at + 1] : 0);
  }

  /** Stores what the symmetry implies across the diagonal from entry `k`, as entry `to` of `out`. */
  mirror(k: number, out: Float64Array, to: number): void {
    const { symmetry } = this.header;
    const { data, parts } = this;
    for (let part = 0; part < parts; part++) {
      const flips = symmetry === "skew-symmetric" || (symmetry === "hermitian" && part === 1);
      // 0 − x, because −x would turn a zero into a −0 that the file does not hold.
      out[to * parts + part] = flips ? 0 - data[k * parts + part] : data[k * parts + part];
    }
  }

  private checkDiagonal(cursor: Cursor, real: number, imaginary: number): void {
    const { symmetry } = this.header;
    if (symmetry === "skew-symmetric" && (real !== 0 || imaginary !== 0)) {
      throw cursor.fault("a diagonal entry of a skew-symmetric matrix must be zero");
    }
    if (symmetry === "hermitian" && imaginary !== 0) {
      throw cursor.fault("a diagonal entry of a hermitian matrix must be real");
    }
  }
}
