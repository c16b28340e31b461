export { checkOutputPaths } from "./files/output-path.js";
export { type ReadOptions, readMatrix, readMatrixFile } from "./files/read.js";
export { type Output, type Verbatim, writeMatrices, writeMatrix } from "./files/write.js";
