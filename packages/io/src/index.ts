export type { MatrixByColumns } from "./columns.js";
export { type EncodeOptions, encodeMatrix, type OutputFormat } from "./encode.js";
export { FormatError } from "./errors.js";
export type { MatrixFile, ParseOptions, RowRange } from "./format.js";
export { cutRows } from "./keep-rows.js";
export { parseMatrix, parseMatrixFile, parseMatrixStream, type StreamOptions } from "./parse.js";
