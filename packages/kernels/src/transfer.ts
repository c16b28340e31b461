// Copies between the arena and ordinary arrays.
import { type Block, type FloatArray, Small } from "@orthoblock/core";
import { addressOf, type Columns, entryBytesOf } from "./handles.js";
import { runtime } from "./runtime.js";

/** Visits each contiguous run of a block's words, with where it starts in a packed array. */
function forEachRun(X: Block<Columns>, visit: (run: FloatArray, from: number) => void): void {
  const wordBytes = entryBytesOf(X.arithmetic) / X.arithmetic.words;
  const words = runtime().arena.entries(wordBytes);
  const [first, stride] = [addressOf(X) / wordBytes, X.storage.handle.stride / wordBytes];
  const height = X.rows * X.arithmetic.words;
  const [runs, length] = stride === height ? [1, height * X.cols] : [X.cols, height];
  for (let j = 0; j < runs; j++)
    visit(words.subarray(first + j * stride, first + j * stride + length), j * length);
}

export function writeWords(Y: Block<Columns>, data: ArrayLike<number>): void {
  const typed = data instanceof Float64Array || data instanceof Float32Array;
  forEachRun(Y, (run, from) => {
    if (run.length === data.length) run.set(data);
    else if (typed) run.set(data.subarray(from, from + run.length));
    else for (let i = 0; i < run.length; i++) run[i] = data[from + i];
  });
}

export function readWords(X: Block<Columns>, into: FloatArray): void {
  forEachRun(X, (run, from) => into.set(run, from));
}

export function copyOf(X: Block<Columns>): Small {
  const M = new Small(X.arithmetic, X.rows, X.cols);
  readWords(X, M.data);
  return M;
}
