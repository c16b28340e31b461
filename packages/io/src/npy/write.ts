import { type DenseMatrix, type Field, type FloatArray, partsOf } from "@orthoblock/core";
import { fromLatin1 } from "../bytes.js";
import { type MatrixByColumns, piecesOf } from "../columns.js";
import { MAGIC } from "./header.js";

type Numbers = FloatArray | Int32Array;

/** NumPy pads the header so that the data can be mapped into memory aligned. */
const ALIGNMENT: number = 64;
const CHUNK_NUMBERS: number = 2 ** 17;

/** Version 1.0, in Fortran order. */
export function encodeHeader(descr: string, shape: readonly number[]): Uint8Array {
  const tuple = `(${shape.join(", ")}${shape.length === 1 ? "," : ""})`;
  const dictionary = `{'descr': '${descr}', 'fortran_order': True, 'shape': ${tuple}, }`;
  const version = "\x01\0";
  const start = MAGIC.length + version.length + 2;
  const length = Math.ceil((start + dictionary.length + 1) / ALIGNMENT) * ALIGNMENT - start;
  const prefix = MAGIC + version + String.fromCharCode(length & 0xff, length >> 8);
  return fromLatin1(`${prefix}${dictionary.padEnd(length - 1)}\n`);
}

function encodeNumbers(data: ArrayLike<number>, from: number, numberBytes: number): Uint8Array {
  const count = Math.min(CHUNK_NUMBERS, data.length - from);
  const view = new DataView(new ArrayBuffer(count * numberBytes));
  if (data instanceof Int32Array)
    for (let k = 0; k < count; k++) view.setInt32(4 * k, data[from + k], true);
  else if (numberBytes === 4)
    for (let k = 0; k < count; k++) view.setFloat32(4 * k, data[from + k], true);
  else for (let k = 0; k < count; k++) view.setFloat64(8 * k, data[from + k], true);
  return new Uint8Array(view.buffer);
}

/** An array from its pieces, little-endian and in the type of the first. */
export function* encodeArray(
  pieces: Iterable<Numbers>,
  shape: readonly number[],
  field?: Field,
): Generator<Uint8Array> {
  const header = (kind: string, numberBytes: number): Uint8Array =>
    encodeHeader(`<${field === "complex" ? "c" : kind}${numberBytes * partsOf(field)}`, shape);
  let numberBytes: number | undefined;
  for (const data of pieces) {
    if (numberBytes === undefined) {
      numberBytes = data instanceof Float32Array || data instanceof Int32Array ? 4 : 8;
      yield header(data instanceof Int32Array ? "i" : "f", numberBytes);
    }
    for (let at = 0; at < data.length; at += CHUNK_NUMBERS)
      yield encodeNumbers(data, at, numberBytes);
  }
  if (numberBytes === undefined) yield header("f", 8);
}

export function encodeNpy(A: DenseMatrix | MatrixByColumns, vector: boolean): Iterable<Uint8Array> {
  return encodeArray(piecesOf(A), vector ? [A.rows] : [A.rows, A.cols], A.field);
}
