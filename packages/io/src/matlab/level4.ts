import type { DenseMatrix, Matrix } from "@orthoblock/core";
import { checkSizes, joinParts } from "../assemble/dense.js";
import { fromListing } from "../assemble/indices.js";
import { beforeNul, viewOf } from "../bytes.js";
import { FormatError } from "../errors.js";
import { finite } from "../finite.js";
import type { InputFormat, MatrixFile, ParseOptions } from "../format.js";
import { type NumberType, readNumbers } from "../stream/numbers.js";
import type { ByteSource, Pull } from "../stream/source.js";
import { decodeText } from "../text/encoding.js";
import { Variables } from "../variables.js";

const HEADER_BYTES: number = 20;
const MAX_NAME_BYTES: number = 2 ** 12;
const CODES: readonly string[] = ["f8", "f4", "i4", "i2", "u2", "u1"];
const KINDS: readonly ("full" | "text" | "sparse")[] = ["full", "text", "sparse"];

interface Header extends NumberType {
  readonly kind: (typeof KINDS)[number];
  readonly rows: number;
  readonly cols: number;
  readonly isComplex: boolean;
  readonly nameBytes: number;
}

/** The format has no signature, but few other bytes make sense as this header. */
function parseHeader(bytes: Uint8Array): Header | undefined {
  if (bytes.length < HEADER_BYTES) return undefined;
  // The decimal digits of the type give the byte order, a zero, the number type and the kind.
  const isLittleEndian = viewOf(bytes).getUint32(0, true) < 1000;
  const [type, rows, cols, imaginary, nameBytes] = [0, 4, 8, 12, 16].map((at: number): number =>
    viewOf(bytes).getUint32(at, isLittleEndian),
  );
  const digits = isLittleEndian ? type : type - 1000;
  const [code, kind] = [CODES[Math.floor(digits / 10)], KINDS[digits % 10]];
  if (!code || !kind || imaginary > 1 || nameBytes < 2 || nameBytes > MAX_NAME_BYTES)
    return undefined;
  return { code, isLittleEndian, kind, rows, cols, isComplex: imaginary === 1, nameBytes };
}

/** A sparse matrix is a table of rows, columns and values, whose last line gives the size. */
function fromTable({ rows: lines, cols, data }: DenseMatrix<Float64Array>): Matrix {
  if (lines < 1 || cols < 3 || cols > 4) {
    throw new FormatError(`a sparse matrix cannot be stored as ${lines}×${cols} numbers`);
  }
  const column = (j: number): Float64Array => data.slice(j * lines, (j + 1) * lines - 1);
  const size = { rows: data[lines - 1], cols: data[2 * lines - 1] };
  const values = joinParts(column(2), cols === 4 ? column(3) : undefined);
  return fromListing({ ...size, row: column(0), col: column(1), ...values }, 1);
}

function* read(source: ByteSource, { variable }: ParseOptions): Pull<MatrixFile> {
  const variables = new Variables();
  while (!(yield* source.isAtEnd())) {
    const start = source.position;
    const header = parseHeader(yield* source.take(HEADER_BYTES, "a .mat header"));
    if (!header) throw new FormatError(`damaged .mat header at byte ${start}`);
    const { kind, rows, cols, isComplex, nameBytes } = header;
    checkSizes(rows, cols);
    const name = decodeText(beforeNul(yield* source.take(nameBytes, "a .mat header")));
    const readPart = (): Pull<Float64Array> => readNumbers(source, header, rows * cols, "entries");
    const real = yield* readPart();
    const imaginary = isComplex ? yield* readPart() : undefined;
    if (kind === "text") continue;
    const shape = kind === "sparse" ? [real[rows - 1], real[2 * rows - 1]] : [rows, cols];
    variables.add(
      name,
      shape,
      (): Matrix =>
        kind === "sparse"
          ? fromTable({ rows, cols, data: real })
          : finite({ rows, cols, ...joinParts(real, imaginary) }),
    );
  }
  return variables.choose(variable);
}

/** What MATLAB 4 and `save -v4` save. */
export const matLevel4: InputFormat = {
  matches: (head: Uint8Array): boolean => parseHeader(head) !== undefined,
  read,
  hasVariables: true,
};
