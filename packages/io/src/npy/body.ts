import { allocateArray, type Matrix, partsOf, requireMemory } from "@orthoblock/core";
import { ByteWindow } from "../bytes.js";
import { FormatError } from "../errors.js";
import { findNonFinite } from "../finite.js";
import { grow } from "../grow.js";
import type { Reader } from "../reader.js";
import type { Header } from "./header.js";

const WINDOW_BYTES: number = 2 ** 16;

/** Rows transposed together, few enough that their cache lines stay loaded. */
const TILE_ROWS: number = 64;

function toColumnMajor(byRows: Float64Array, { rows, cols, dtype }: Header): Float64Array {
  const parts = partsOf(dtype.field);
  const data = allocateArray(Float64Array, byRows.length, `a dense ${rows}×${cols} matrix`);
  const stride = cols * parts;
  for (let first = 0; first < rows; first += TILE_ROWS) {
    const end = Math.min(first + TILE_ROWS, rows);
    for (let j = 0; j < cols; j++) {
      for (let part = 0; part < parts; part++) {
        const from = j * parts + part;
        const to = j * rows * parts + part;
        for (let i = first; i < end; i++) data[to + i * parts] = byRows[from + i * stride];
      }
    }
  }
  return data;
}

/** Reads the numbers that follow the header. */
export class BodyReader implements Reader {
  private readonly window: ByteWindow = new ByteWindow(WINDOW_BYTES);
  private readonly view: DataView = new DataView(this.window.bytes.buffer);
  private readonly declared: number;
  private data: Float64Array = new Float64Array(0);
  private present: number = 0;

  constructor(private readonly header: Header) {
    const { rows, cols, dtype, isColumnMajor } = header;
    this.declared = rows * cols * partsOf(dtype.field);
    const copies = isColumnMajor ? 1 : 2;
    requireMemory(8 * copies * this.declared, `the declared dense ${rows}×${cols} matrix`);
  }

  push(chunk: Uint8Array): void {
    const { window } = this;
    const { rows, cols, dtype } = this.header;
    for (let rest = chunk; rest.length > 0; ) {
      rest = window.fill(rest);
      if (window.length > (this.declared - this.present) * dtype.numberBytes) {
        throw new FormatError(`too many entries: data goes on after the ${rows}×${cols} array`);
      }
      const count = Math.floor(window.length / dtype.numberBytes);
      this.append(count);
      window.drop(count * dtype.numberBytes);
    }
  }

  finish(): Matrix {
    const { rows, cols, dtype, isColumnMajor } = this.header;
    if (this.present < this.declared) {
      const entries = Math.floor(this.present / partsOf(dtype.field));
      throw new FormatError(`truncated: ${rows * cols} entries declared, ${entries} present`);
    }
    const data = isColumnMajor ? this.data : toColumnMajor(this.data, this.header);
    const matrix = { rows, cols, data, field: dtype.field };
    const fault = findNonFinite(matrix);
    if (fault) throw new FormatError(`${fault}; entries must be finite`);
    return matrix;
  }

  private append(count: number): void {
    this.data = grow(this.data, this.present + count, this.declared);
    const { view, data, present } = this;
    const { load, numberBytes, isLittleEndian } = this.header.dtype;
    for (let k = 0; k < count; k++) data[present + k] = load(view, k * numberBytes, isLittleEndian);
    this.present += count;
  }
}
