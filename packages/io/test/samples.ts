// Small files of the binary and fixed-width formats, built from their specifications.
import { deflateSync } from "node:zlib";
import { doubles } from "./support.js";

const int32 = (...values: number[]) => Buffer.from(Int32Array.from(values).buffer);
const padded = (bytes: Buffer, unit: number) =>
  Buffer.concat([bytes, Buffer.alloc((unit - (bytes.length % unit)) % unit)]);

/** A Harwell-Boeing file whose lines, from the third on, are separated by " / ". */
export const boeing = (lines: string, rhsLines = 0) =>
  Buffer.from(`title\n 3 1 1 1 ${rhsLines}\n${lines.replaceAll(" / ", "\n")}\n`);

export function tar(members: Record<string, Uint8Array | string>) {
  const blocks = Object.entries(members).flatMap(([path, content]) => {
    const header = Buffer.alloc(512);
    header.write(path);
    header.write(content.length.toString(8).padStart(11, "0"), 124);
    header.write("        0", 148);
    header.write("ustar\x0000", 257);
    header.write(
      `${header
        .reduce((a, b) => a + b)
        .toString(8)
        .padStart(6, "0")}\0`,
      148,
    );
    return [header, padded(Buffer.from(content), 512)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

const element = (type: number, data: Buffer) =>
  Buffer.concat([int32(type, data.length), padded(data, 8)]);

function matArray(kind: number, shape: number[], name: string, ...rest: Buffer[]) {
  const head = [
    element(6, int32(kind, 0)),
    element(5, int32(...shape)),
    element(1, Buffer.from(name)),
  ];
  return element(14, Buffer.concat([...head, ...rest]));
}

export const matFull = (name: string, shape: number[], ...values: number[]) =>
  matArray(6, shape, name, element(9, doubles(...values)));

/** [1 0; 2 3] */
export const matSparse = (name: string) =>
  matArray(
    5,
    [2, 2],
    name,
    element(5, int32(0, 1, 1)),
    element(5, int32(0, 2, 3)),
    element(9, doubles(1, 2, 3)),
  );

export function matStruct(name: string, fields: Record<string, Buffer>) {
  const names = Buffer.from(
    Object.keys(fields)
      .map((key) => key.padEnd(8, "\0"))
      .join(""),
  );
  return matArray(2, [1, 1], name, int32(0x40005, 8), element(1, names), ...Object.values(fields));
}

export function matCompressed(array: Buffer) {
  const data = deflateSync(array);
  return Buffer.concat([int32(15, data.length), data]);
}

export const mat5 = (...arrays: Buffer[]) =>
  Buffer.concat([Buffer.from(`${"MATLAB 5.0 MAT-file".padEnd(124)}\0\x01IM`), ...arrays]);

export const mat4 = (type: number, rows: number, cols: number, ...values: number[]) =>
  Buffer.concat([int32(type, rows, cols, 0, 2), Buffer.from("A\0"), doubles(...values)]);

/** Integers, then doubles, and so on in turn. */
export const petsc = (integerBytes: number, ...lists: number[][]) =>
  Buffer.concat(
    lists.map((list, k) => {
      if (k % 2 === 1) return doubles(...list).swap64();
      if (integerBytes === 4) return int32(...list).swap32();
      return Buffer.from(BigInt64Array.from(list, BigInt).buffer).swap64();
    }),
  );

/** The header, row lengths and columns of [1 0; 2 3]. */
export const PETSC_PATTERN = [1211216, 2, 2, 3, 1, 2, 0, 0, 1];
export const PETSC_VECTOR = [1211214, 2];
