// What has no kernel runs in plain TypeScript, on copies of a few rows at a time.
import {
  type Ask,
  answerPlainly,
  type Block,
  type ChainedOperation,
  type DenseMatrix,
  type FloatArray,
  hypot,
  type LeafBounds,
  type PlainSparse,
  partsOf,
  performPlainly,
  Small,
  sketchPlainly,
  stackBounds,
} from "@orthoblock/core";
import type { Columns, WasmOperation } from "./handles.js";
import { copyOf, writeWords } from "./transfer.js";

/** No kernel is missing for an `ArenaSparse`. */
type PlainOperation = ChainedOperation<Columns, PlainSparse>;

const TILE_ROWS: number = 1024;

function performOn(operation: PlainOperation, from: number, to: number): void {
  const Y = performPlainly(operation, (X) => copyOf(X, from, to));
  writeWords(operation.Y, Y.data, from, to - from);
}

export function performInTiles(queued: WasmOperation): void {
  const operation = queued as PlainOperation;
  const { Y } = operation;
  switch (operation.kind) {
    case "setRows":
      writeWords(Y, operation.M.data, operation.from, operation.M.rows);
      break;
    case "visit":
      performOn(operation, 0, Y.rows);
      break;
    case "sparseProduct":
    case "sparseSubtract":
    case "sparseAdjoint":
    case "sparseSolve":
      for (let j = 0; j < Y.cols; j++) {
        const column = { ...operation, X: operation.X.column(j), Y: Y.column(j) };
        writeWords(column.Y, performPlainly(column, (X) => copyOf(X)).data);
      }
      break;
    case "multiplyLeaves": {
      const { bounds } = operation;
      const starts = stackBounds(bounds, Y.cols);
      for (let k = 1; k < bounds.length; k++) {
        const M = operation.M.part(starts[k - 1], 0, starts[k] - starts[k - 1], Y.cols);
        const leaf = [0, bounds[k] - bounds[k - 1]];
        performOn({ ...operation, M, bounds: leaf }, bounds[k - 1], bounds[k]);
      }
      break;
    }
    default:
      for (let from = 0; from < Y.rows; from += TILE_ROWS) {
        performOn(operation, from, Math.min(from + TILE_ROWS, Y.rows));
      }
  }
}

/** Halves the rows as the plain space's sums do, so that an inner product has the same bits. */
function byHalves(
  from: number,
  to: number,
  answerTile: (from: number, to: number) => Small,
  join: (upper: Small, lower: Small) => Small = (upper, lower): Small => upper.plus(lower),
): Small {
  if (to - from <= TILE_ROWS) return answerTile(from, to);
  const middle = from + Math.floor((to - from) / 2);
  return join(byHalves(from, middle, answerTile, join), byHalves(middle, to, answerTile, join));
}

function joinNorms(upper: Small, lower: Small): Small {
  const { arithmetic, cols } = upper;
  return Small.of(arithmetic, 1, cols, (_, j) =>
    hypot(arithmetic, upper.get(0, j), lower.get(0, j)),
  );
}

function factorLeaves(X: Block<Columns>, bounds: LeafBounds): Small {
  const starts = stackBounds(bounds, X.cols);
  const stack = new Small(X.arithmetic, starts[bounds.length - 1], X.cols);
  for (let k = 0; k + 1 < bounds.length; k++) {
    const leaf = copyOf(X, bounds[k], bounds[k + 1]);
    const R = answerPlainly({ kind: "leafFactors", X, bounds: [0, leaf.rows] }, () => leaf);
    stack.place(starts[k], 0, R);
    writeWords(X, leaf.data, bounds[k], leaf.rows);
  }
  return stack;
}

export function answerInTiles(ask: Ask<Columns>): Small {
  const plainly = (from: number, to: number): Small =>
    answerPlainly(ask, (X) => copyOf(X, from, to));
  switch (ask.kind) {
    case "inner":
      return byHalves(0, ask.X.rows, plainly);
    case "norms":
      return byHalves(0, ask.X.rows, plainly, joinNorms);
    case "sketch":
      return byHalves(ask.from, ask.X.rows, (from, to) =>
        sketchPlainly(
          ask.sketch,
          copyOf(ask.X, from, to).in(ask.arithmetic),
          (ask.firstRow ?? 0) + from,
        ),
      );
    case "rows":
      return copyOf(ask.X, ask.from, ask.to);
    case "leafFactors":
      return factorLeaves(ask.X, ask.bounds);
  }
}

/** Rounds plain numbers to the block's arithmetic. */
export function writeInColumns(Y: Block<Columns>, source: DenseMatrix<ArrayLike<number>>): void {
  const { rows, arithmetic } = Y;
  const length = rows * partsOf(source.field);
  const [data, low] = [new Float64Array(length), source.low && new Float64Array(length)];
  for (let j = 0; j < Y.cols; j++) {
    for (let i = 0; i < length; i++) {
      data[i] = source.data[i + j * length];
      if (low && source.low) low[i] = source.low[i + j * length];
    }
    const column = Small.from(arithmetic, { rows, cols: 1, data, low, field: source.field });
    writeWords(Y.column(j), column.data);
  }
}

export function readInColumns(X: Block<Columns>, into: FloatArray): void {
  const length = X.rows * partsOf(X.arithmetic.field);
  for (let j = 0; j < X.cols; j++) {
    copyOf(X.column(j)).writeTo(into.subarray(j * length, (j + 1) * length));
  }
}
