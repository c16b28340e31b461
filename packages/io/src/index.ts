export { type EncodeOptions, encodeMatrix, type OutputFormat } from "./encode.js";
export { FormatError } from "./errors.js";
export { type ParseOptions, parseMatrix } from "./parse.js";
