import type { Matrix } from "@orthoblock/core";
import { ByteWindow, latin1 } from "./bytes.js";
import { FormatError, quote } from "./errors.js";
import { matrixMarket } from "./mtx/read.js";
import { npy } from "./npy/read.js";
import type { InputFormat, Reader } from "./reader.js";
import { decodeHead } from "./text/encoding.js";

/** Tried in order: a format without a signature belongs last. */
const FORMATS: readonly InputFormat[] = [matrixMarket, npy];

const HEAD_BYTES: number = 1024;

/** Files that are often taken for matrices: the offset of a signature, the signature, advice. */
const LOOKALIKES: readonly (readonly [number, string, string])[] = [
  [0, "\x1f\x8b", "gzip data; decompress it first (readMatrix undoes one layer of gzip itself)"],
  [0, "PK\x03\x04", "a zip or .npz archive; extract the matrix first"],
  [257, "ustar", "a tar archive; extract the matrix first"],
  [0, "BZh", "bzip2 data; decompress it first"],
  [0, "\xfd7zXZ", "xz data; decompress it first"],
  [0, "\x28\xb5\x2f\xfd", "zstd data; decompress it first"],
  [0, "MATLAB ", "a MATLAB file; save the matrix as .mtx or .npy"],
  [0, "\x89HDF", "an HDF5 file; save the matrix as .mtx or .npy"],
  [0, "\xff\xfe\0\0", "UTF-32 text; save it as UTF-8"],
  [0, "\0\0\xfe\xff", "UTF-32 text; save it as UTF-8"],
];

function whyUnreadable(head: Uint8Array): string {
  const start = latin1(head);
  for (const [offset, signature, advice] of LOOKALIKES) {
    if (start.startsWith(signature, offset)) return `unknown format: this is ${advice}`;
  }
  const text = decodeHead(head).trimStart();
  if (text === "" && head.length < HEAD_BYTES) return "the file is empty";
  const found = text === "" ? "blank space" : quote(text.split(/[\r\n]/, 1)[0]);
  const known = FORMATS.map((format: InputFormat): string => format.name).join(" or ");
  return `unknown format: expected ${known}, but the file starts with ${found}`;
}

/** Recognizes a file's format by its first bytes, and hands the file to that format's reader. */
export class DetectingReader implements Reader {
  private readonly head: ByteWindow = new ByteWindow(HEAD_BYTES);
  private reader: Reader | undefined;

  push(chunk: Uint8Array): void {
    const rest = this.head.fill(chunk);
    if (this.head.isFull) this.chosen().push(rest);
  }

  finish(): Matrix {
    return this.chosen().finish();
  }

  private chosen(): Reader {
    if (this.reader) return this.reader;
    const head = this.head.content;
    for (const format of FORMATS) this.reader ??= format.open(head);
    if (!this.reader) throw new FormatError(whyUnreadable(head));
    this.reader.push(head);
    return this.reader;
  }
}
