// Copies between a machine's memory and ordinary arrays, which hold columns of words without padding.
import { type Block, type FloatArray, Small } from "@orthoblock/core";
import { type Columns, realColumns } from "./handles.js";

/**
 * Visits each contiguous run of the words in some rows of a block. Word i of a run is word
 * `first + i·step` of the ordinary array.
 */
function forEachRun(
  X: Block<Columns>,
  top: number,
  rows: number,
  visit: (run: FloatArray, first: number, step: number) => void,
): void {
  const { machine, planes, entryBytes } = X.storage.handle;
  const { address, stride, cols } = realColumns(X);
  const wordBytes = Math.min(entryBytes, 8);
  const height = (rows * entryBytes) / wordBytes;
  const packed = planes === 1 && stride === rows * entryBytes;
  const [runs, length] = packed ? [1, height * cols] : [cols, height];
  for (let j = 0; j < runs; j++) {
    const start = address + j * stride + top * entryBytes;
    const plane = j % planes;
    visit(machine.view(start, wordBytes, length), (j - plane) * length + plane, planes);
  }
}

export function writeWords(
  Y: Block<Columns>,
  data: ArrayLike<number>,
  top: number = 0,
  rows: number = Y.rows,
): void {
  const typed = data instanceof Float64Array || data instanceof Float32Array;
  forEachRun(Y, top, rows, (run, first, step) => {
    if (run.length === data.length) run.set(data);
    else if (typed && step === 1) run.set(data.subarray(first, first + run.length));
    else for (let i = 0; i < run.length; i++) run[i] = data[first + i * step];
  });
}

export function readWords(
  X: Block<Columns>,
  into: FloatArray,
  top: number = 0,
  rows: number = X.rows,
): void {
  forEachRun(X, top, rows, (run, first, step) => {
    if (step === 1) into.set(run, first);
    else for (let i = 0; i < run.length; i++) into[first + i * step] = run[i];
  });
}

/** A copy of rows `from` to `to - 1`. */
export function copyOf(X: Block<Columns>, from: number = 0, to: number = X.rows): Small {
  const M = new Small(X.arithmetic, to - from, X.cols);
  readWords(X, M.data, from, to - from);
  return M;
}
