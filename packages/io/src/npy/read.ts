import { partsOf } from "@orthoblock/core";
import { checkSizes } from "../assemble/dense.js";
import { hasSignature } from "../bytes.js";
import { FormatError } from "../errors.js";
import type { InputFormat, MatrixFile, ParseOptions, RowRange } from "../format.js";
import { rangeToKeep } from "../keep-rows.js";
import { bytesOf } from "../stream/numbers.js";
import { ByteSource, NO_BYTES, type Pull } from "../stream/source.js";
import { asMatrix, checkDimensions, readArray } from "./array.js";
import { parseDtype } from "./dtype.js";
import { type Header, MAGIC, parseHeader, readHeaderText } from "./header.js";

/** The bytes of some rows of the array, whose entries have `entryBytes` each. */
function onlyRows(
  source: ByteSource,
  header: Header,
  entryBytes: number,
  [from, to]: RowRange,
): ByteSource {
  const [rows = 1, cols = 1] = header.shape;
  const step = entryBytes * (header.isFortranOrder ? 1 : cols);
  const [period, start, end] = [rows * step, from * step, to * step];
  const all = source.slice(rows * cols * entryBytes, "the array");
  return new ByteSource(function* (most: number): Pull<Uint8Array> {
    while (!(yield* all.isAtEnd())) {
      const at = all.position % period;
      if (at >= start && at < end) return yield* all.next(Math.min(most, end - at));
      yield* all.next((at < start ? start : period) - at);
    }
    return NO_BYTES;
  }, source.expansion);
}

function* read(source: ByteSource, options: ParseOptions): Pull<MatrixFile> {
  const header = parseHeader(yield* readHeaderText(source));
  checkDimensions(header);
  checkSizes(...header.shape);
  const dtype = parseDtype(header.descr);
  const [rows = 1, cols = 1] = header.shape;
  const [from, to] = rangeToKeep(options, rows);
  const isWhole = to - from === rows;
  const kept = isWhole
    ? source
    : onlyRows(source, header, bytesOf(dtype.code) * partsOf(dtype.field), [from, to]);
  const array = yield* readArray(kept, { ...header, shape: [to - from, cols] }, dtype);
  if (!isWhole) yield* kept.skipRest();
  if (yield* source.isAtEnd()) return { matrix: asMatrix(array, from) };
  throw new FormatError(`too many entries: data goes on after the ${rows}×${cols} array`);
}

export const npy: InputFormat = {
  matches: (head: Uint8Array): boolean => hasSignature(head, MAGIC),
  read,
  keepsRows: true,
};
