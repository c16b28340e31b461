import type { CsrMatrix, Matrix } from "@orthoblock/core";
import { checkSizes, joinParts } from "../assemble/dense.js";
import { fromListing, ownersOf } from "../assemble/indices.js";
import { beforeNul, hasSignature, viewOf } from "../bytes.js";
import { FormatError } from "../errors.js";
import { finite } from "../finite.js";
import type { InputFormat, MatrixFile, ParseOptions } from "../format.js";
import { inflated } from "../stream/inflate.js";
import type { ByteSource, Pull } from "../stream/source.js";
import { decodeText } from "../text/encoding.js";
import { Variables } from "../variables.js";
import { COMPRESSED, ElementReader, INT32, MATRIX } from "./elements.js";

const HEADER_BYTES: number = 128;
const HDF5_VERSION: number = 0x0200;

// The classes of arrays. Those from double to uint64 are all full and numeric.
const STRUCT: number = 2;
const SPARSE: number = 5;
const UINT64: number = 15;

const COMPLEX_FLAG: number = 0x800;
const LOGICAL_FLAG: number = 0x200;
const MAX_DEPTH: number = 16;

interface Walk {
  readonly variables: Variables;
  /** The only variable that is worth keeping, if one was asked for. */
  readonly asked: string | undefined;
  /** The struct fields that lead here, from the variable's name on. */
  readonly path: readonly string[];
}

function* readFull(elements: ElementReader, shape: number[], flags: number): Pull<() => Matrix> {
  const [rows, cols] = shape;
  const real = yield* elements.numbers(rows * cols);
  const imaginary = flags & COMPLEX_FLAG ? yield* elements.numbers(rows * cols) : undefined;
  return (): Matrix => finite({ rows, cols, ...joinParts(real, imaginary) });
}

function* readSparse(elements: ElementReader, shape: number[], flags: number): Pull<() => Matrix> {
  const [rows, cols] = shape;
  const row = yield* elements.numbers();
  const pointers = yield* elements.numbers(cols + 1);
  const count = pointers[cols];
  if (!(count >= 0 && count <= row.length)) {
    throw new FormatError(`a sparse matrix declares ${count} entries, and has ${row.length}`);
  }
  // MATLAB stores logical values as bytes, whatever type their tag says. All of them are 1.
  const isLogical = (flags & LOGICAL_FLAG) !== 0;
  const real = isLogical ? new Float64Array(count).fill(1) : yield* elements.numbers();
  const imaginary = flags & COMPLEX_FLAG ? yield* elements.numbers(real.length) : undefined;
  return (): CsrMatrix =>
    fromListing({
      rows,
      cols,
      row: row.subarray(0, count),
      col: ownersOf(pointers, cols, count),
      ...joinParts(real.subarray(0, count), imaginary),
    });
}

function* readFields(elements: ElementReader, walk: Walk): Pull<void> {
  const [width] = yield* elements.numbers(1);
  const names = yield* elements.bytes();
  for (let at = 0; width >= 1 && at < names.length; at += width) {
    const path = [...walk.path, decodeText(beforeNul(names.subarray(at, at + width)))];
    yield* readElement(elements, { ...walk, path });
  }
}

function* readArray(elements: ElementReader, walk: Walk): Pull<void> {
  const [flags] = yield* elements.numbers(2);
  const kind = flags & 0xff;
  if (kind !== STRUCT && (kind < SPARSE || kind > UINT64)) return;
  const shape = [...(yield* elements.shortList())];
  checkSizes(shape[0], shape[1], ...shape);
  const ownName = decodeText(yield* elements.bytes());
  const path = walk.path.length > 0 ? walk.path : [ownName];
  const name = path.join(".");
  // An array without a name is MATLAB's own record of the file's objects.
  if (name === "" || !`${walk.asked ?? name}.`.startsWith(`${name}.`)) return;
  if (kind === STRUCT) {
    const isOne = shape.every((size: number): boolean => size === 1);
    if (isOne && path.length < MAX_DEPTH) yield* readFields(elements, { ...walk, path });
  } else if (shape.slice(2).some((size: number): boolean => size !== 1)) {
    walk.variables.add(name, shape, (): never => {
      throw new FormatError(`the array has ${shape.length} dimensions; a matrix has at most 2`);
    });
  } else {
    // Octave gives a sparse logical array the class of a full one. Its row indices give it away.
    const hasIndices = (flags & LOGICAL_FLAG) !== 0 && (yield* elements.nextType()) === INT32;
    const read = kind === SPARSE || hasIndices ? readSparse : readFull;
    walk.variables.add(name, shape, yield* read(elements, shape, flags));
  }
}

function* readElement(elements: ElementReader, walk: Walk, mayInflate?: boolean): Pull<void> {
  const { type, size, content } = yield* elements.open();
  if (type === COMPRESSED && mayInflate) {
    const plain = inflated(content, "zlib");
    yield* readElement(elements.over(plain), walk);
    yield* plain.skipRest();
  } else if (type !== MATRIX) {
    throw new FormatError(`damaged .mat file: an element of type ${type} where an array belongs`);
  } else if (size > 0) yield* readArray(elements.over(content), walk);
  yield* content.skipRest();
}

function* read(source: ByteSource, { variable }: ParseOptions): Pull<MatrixFile> {
  const header = yield* source.take(HEADER_BYTES, "the .mat header");
  const isLittleEndian = hasSignature(header, "IM", 126);
  if (viewOf(header).getUint16(124, isLittleEndian) === HDF5_VERSION) {
    throw new FormatError(
      "a .mat file of version 7.3 is HDF5, which is not read; save it with -v7",
    );
  }
  const elements = new ElementReader(source, isLittleEndian);
  const variables = new Variables();
  while (!(yield* source.isAtEnd())) {
    yield* readElement(elements, { variables, asked: variable, path: [] }, true);
  }
  return variables.choose(variable);
}

/** What MATLAB 5 to 7 save. */
export const matLevel5: InputFormat = {
  matches: (head: Uint8Array): boolean =>
    ["\0\x01IM", "\x01\0MI", "\0\x02IM", "\x02\0MI"].some((mark: string): boolean =>
      hasSignature(head, mark, 124),
    ),
  read,
  hasVariables: true,
};
