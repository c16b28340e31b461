import { tar } from "./archive/tar.js";
import { mirrored } from "./assemble/triangle.js";
import { boeing } from "./boeing/read.js";
import { hasSignature } from "./bytes.js";
import { CONTROL, table } from "./csv/read.js";
import { FormatError, quote } from "./errors.js";
import type { InputFormat, MatrixFile, ParseOptions } from "./format.js";
import { cutFile, withRhsAsColumns } from "./keep-rows.js";
import { matLevel4 } from "./matlab/level4.js";
import { matLevel5 } from "./matlab/level5.js";
import { octaveText } from "./matlab/octave-text.js";
import { matrixMarket } from "./mtx/read.js";
import { npy } from "./npy/read.js";
import { npz } from "./npz/read.js";
import { petsc } from "./petsc.js";
import { inflated } from "./stream/inflate.js";
import type { ByteSource, Pull } from "./stream/source.js";
import { decodeHead } from "./text/encoding.js";

/** Tried in order: the weaker a format's signature, the later. */
const MEMBER_FORMATS: readonly InputFormat[] = [
  npy,
  npz,
  matLevel5,
  petsc,
  matLevel4,
  matrixMarket,
  boeing,
  octaveText,
  table,
];

const FORMATS: readonly InputFormat[] = [
  tar(
    (source: ByteSource, options: ParseOptions): Pull<MatrixFile> =>
      readAs(MEMBER_FORMATS, source, options),
  ),
  ...MEMBER_FORMATS,
];

const HEAD_BYTES: number = 2048;
const GZIP: string = "\x1f\x8b";

/** Files that are often taken for matrices, by their signatures. */
const LOOKALIKES: readonly (readonly [string, string])[] = [
  [GZIP, "gzip data inside other packing; unpack it first"],
  ["BZh", "bzip2 data; decompress it first"],
  ["\xfd7zXZ", "xz data; decompress it first"],
  ["\x28\xb5\x2f\xfd", "zstd data; decompress it first"],
  ["\x89HDF", "an HDF5 file; save the matrix as .mtx or .npy"],
  ["HDF5-based Julia", "a JLD2 file; save the matrix as .mtx or .npy"],
  ["Octave-1-", "Octave's binary format; save it with -v7"],
  ["X\n\0\0", "R's own format; use Matrix::writeMM or write.csv"],
  ["RDX", "R's own format; use Matrix::writeMM or write.csv"],
  ["\xd0\xcf\x11\xe0", "a spreadsheet or another office document; save the sheet as CSV"],
  ["\xff\xfe\0\0", "UTF-32 text; save it as UTF-8"],
  ["\0\0\xfe\xff", "UTF-32 text; save it as UTF-8"],
];

function whyUnreadable(head: Uint8Array): string {
  const known = LOOKALIKES.find(([signature]): boolean => hasSignature(head, signature));
  if (known) return `unknown format: this is ${known[1]}`;
  const text = decodeHead(head);
  const at = text.search(CONTROL);
  const control = `line ${text.slice(0, at).split(/\r\n?|\n/).length} holds ${quote(text[at])}`;
  return `unknown format: the file starts with ${quote(text.slice(0, 12))}, and is not text: ${control}`;
}

function* readAs(
  formats: readonly InputFormat[],
  source: ByteSource,
  options: ParseOptions,
): Pull<MatrixFile> {
  const head = yield* source.peek(HEAD_BYTES);
  const format = formats.find((known: InputFormat): boolean => known.matches(head));
  if (!format) throw new FormatError(whyUnreadable(head));
  if (options.variable !== undefined && !format.hasVariables) {
    throw new FormatError(`the file holds one matrix, and none named ${quote(options.variable)}`);
  }
  const { mirror } = options;
  if (format.keepsRows && !mirror) return yield* format.read(source, options);
  const file = yield* format.read(source, { ...options, keepRows: undefined });
  const symmetry = mirror === "conjugate" ? "hermitian" : "symmetric";
  const matrix = mirror ? mirrored(file.matrix, symmetry) : file.matrix;
  return cutFile(withRhsAsColumns({ ...file, matrix }), options);
}

/** Reads a file of any format, gzipped or not, by what its first bytes show. */
export function* readAny(source: ByteSource, options: ParseOptions): Pull<MatrixFile> {
  if (!hasSignature(yield* source.peek(GZIP.length), GZIP))
    return yield* readAs(FORMATS, source, options);
  const plain = inflated(source, "gzip");
  const file = yield* readAs(FORMATS, plain, options);
  // The checksum comes last.
  yield* plain.skipRest();
  return file;
}
