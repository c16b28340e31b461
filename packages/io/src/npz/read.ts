import type { Matrix } from "@orthoblock/core";
import { MEMBER_SIGNATURE, readZip } from "../archive/read-zip.js";
import { hasSignature, latin1 } from "../bytes.js";
import { FormatError } from "../errors.js";
import type { InputFormat, MatrixFile, ParseOptions } from "../format.js";
import { asMatrix, type NumpyArray, readArray } from "../npy/array.js";
import { parseDtype } from "../npy/dtype.js";
import { parseHeader, readHeaderText } from "../npy/header.js";
import type { ByteSource, Pull } from "../stream/source.js";
import { Variables } from "../variables.js";
import { fromScipy, isScipy } from "./scipy.js";

/** In a header: text, objects, dates or records, which may lie beside the matrix. */
const NOT_NUMERIC: RegExp = /['"]descr['"]\s*:\s*(\[|['"].?[OSUVMm])/;
const THREE_LETTERS: RegExp = /['"].([SU])3['"].{0,80}\(\)/;

function whyNotNpz(name: string): string {
  const isSpreadsheet = /^(\[Content_Types\]|_rels\/|docProps\/|xl\/|mimetype$)/.test(name);
  return isSpreadsheet
    ? "this is a spreadsheet or another office document; save the sheet as CSV"
    : "this zip archive is not a .npz file; extract the matrix first";
}

function* read(source: ByteSource, { variable }: ParseOptions): Pull<MatrixFile> {
  const variables = new Variables();
  const arrays = new Map<string, NumpyArray>();
  let layout = "";
  yield* readZip(source, function* (path: string, content: ByteSource): Pull<void> {
    if (!path.endsWith(".npy")) throw new FormatError(whyNotNpz(path));
    const name = path.slice(0, -".npy".length);
    const text = yield* readHeaderText(content);
    const kind = name === "format" ? THREE_LETTERS.exec(text)?.[1] : undefined;
    if (kind)
      layout = latin1(yield* content.take(kind === "S" ? 3 : 12, path)).replaceAll("\0", "");
    if (NOT_NUMERIC.test(text)) return;
    const header = parseHeader(text);
    const array = yield* readArray(content, header, parseDtype(header.descr));
    arrays.set(name, array);
    variables.add(name, header.shape, (): Matrix => asMatrix(array));
  });
  const isSparse = variable === undefined && isScipy(layout, arrays);
  return isSparse ? { matrix: fromScipy(layout, arrays) } : variables.choose(variable);
}

export const npz: InputFormat = {
  matches: (head: Uint8Array): boolean => hasSignature(head, MEMBER_SIGNATURE),
  read,
  hasVariables: true,
};
