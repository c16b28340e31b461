import { type DenseMatrix, partsOf } from "@orthoblock/core";
import { MAGIC } from "./header.js";

/** NumPy pads the header so that the data can be mapped into memory aligned. */
const ALIGNMENT: number = 64;
const CHUNK_NUMBERS: number = 2 ** 17;

function encodeHeader(descr: string, shape: string): Uint8Array {
  const dictionary = `{'descr': '${descr}', 'fortran_order': True, 'shape': ${shape}, }`;
  const version = "\x01\0";
  const start = MAGIC.length + version.length + 2;
  const length = Math.ceil((start + dictionary.length + 1) / ALIGNMENT) * ALIGNMENT - start;
  const prefix = MAGIC + version + String.fromCharCode(length & 0xff, length >> 8);
  const text = `${prefix}${dictionary.padEnd(length - 1)}\n`;
  return Uint8Array.from(text, (character: string): number => character.charCodeAt(0));
}

function encodeNumbers(data: ArrayLike<number>, from: number, numberBytes: number): Uint8Array {
  const count = Math.min(CHUNK_NUMBERS, data.length - from);
  const view = new DataView(new ArrayBuffer(count * numberBytes));
  if (numberBytes === 4)
    for (let k = 0; k < count; k++) view.setFloat32(4 * k, data[from + k], true);
  else for (let k = 0; k < count; k++) view.setFloat64(8 * k, data[from + k], true);
  return new Uint8Array(view.buffer);
}

/** Version 1.0, little-endian, in Fortran order, and in the precision of the data. */
export function* encodeNpy(A: DenseMatrix, vector: boolean): Generator<Uint8Array> {
  const { rows, cols, data, field } = A;
  const numberBytes = data instanceof Float32Array ? 4 : 8;
  const descr = `<${field === "complex" ? "c" : "f"}${numberBytes * partsOf(field)}`;
  yield encodeHeader(descr, vector ? `(${rows},)` : `(${rows}, ${cols})`);
  for (let at = 0; at < data.length; at += CHUNK_NUMBERS)
    yield encodeNumbers(data, at, numberBytes);
}
