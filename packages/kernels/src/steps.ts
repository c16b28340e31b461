import { type Ask, type Block, type LeafBounds, type Small, stackBounds } from "@orthoblock/core";
import { Code, Size } from "../assembly/layout.js";
import type { Columns, WasmOperation } from "./handles.js";

/** One step of a program, before it has addresses. See `Code` for `first` and `second`. */
export interface PlannedStep {
  readonly code: Code;
  readonly Y: Block<Columns>;
  readonly X?: Block<Columns>;
  /** Multiply-adds a row, a pass over memory counting as a few. */
  readonly cost: number;
  /** Entries to copy in, or how many to make room for, or the address of a sparse matrix. */
  readonly operand?: Float64Array | { readonly room: number } | { readonly address: number };
  /** A table is copied in and replaced by its address. */
  readonly first?: number | readonly number[];
  readonly second?: number;
  /** Scratch bytes for each thread. */
  readonly scratch?: number;
}

const PASS: number = 4;

// The operands below are the queue's own copies, so they may be changed in place.

/** The kernels have one product, and it subtracts. */
function negated({ data }: Small): Float64Array {
  for (let k = 0; k < data.length; k++) data[k] = -data[k];
  return data;
}

/** Inverts the diagonal, unless a reciprocal would overflow or lose digits. */
function invertDiagonal({ arithmetic, cols, data }: Small): boolean {
  for (let k = 0; k < data.length; k += cols + 1) {
    const size = Math.abs(data[k]);
    if (!(size >= arithmetic.smallestNormal && size * arithmetic.smallestNormal <= 1)) return false;
  }
  for (let k = 0; k < data.length; k += cols + 1) data[k] = 1 / data[k];
  return true;
}

function stackOf(bounds: LeafBounds, cols: number): { first: number[]; second: number } {
  const first = stackBounds(bounds, cols);
  return { first, second: first[first.length - 1] };
}

export function planOperation(operation: WasmOperation, tileRows: number): PlannedStep {
  const { Y } = operation;
  const pass = PASS * Y.cols;
  const square = pass + Y.cols ** 2;
  const tileCopy = Math.min(tileRows, Y.rows) * Y.cols * 8;
  switch (operation.kind) {
    case "clear":
      return { code: Code.Clear, Y, cost: pass };
    case "copy":
      return { code: Code.Copy, Y, X: operation.X, cost: 2 * pass };
    case "scale":
      return { code: Code.Scale, Y, cost: pass, operand: operation.M.data };
    case "subtractProduct": {
      const { X, M } = operation;
      const cost = pass + X.cols * (Y.cols + PASS);
      return { code: Code.SubtractProduct, Y, X, cost, operand: M.data };
    }
    case "solveRight": {
      const first = invertDiagonal(operation.M) ? 0 : 1;
      return { code: Code.SolveRight, Y, cost: square / 2, operand: operation.M.data, first };
    }
    case "multiplyRight": {
      const operand = negated(operation.M);
      return { code: Code.MultiplyRight, Y, cost: square, operand, scratch: tileCopy };
    }
    case "multiplyLeaves": {
      const [operand, stack] = [negated(operation.M), stackOf(operation.bounds, Y.cols)];
      return { code: Code.MultiplyLeaves, Y, cost: square, operand, scratch: tileCopy, ...stack };
    }
    case "setRows": {
      const { from, M } = operation;
      return {
        code: Code.SetRows,
        Y,
        cost: 0,
        operand: M.data,
        first: from,
        second: from + M.rows,
      };
    }
    case "sparseProduct":
    case "sparseSolve": {
      const { kind, X, A } = operation;
      const code = kind === "sparseProduct" ? Code.SparseProduct : Code.SparseSolve;
      return { code, Y, X, cost: pass * (1 + (2 * A.entries) / Y.rows), operand: A.region };
    }
  }
}

/** @param offset - Where the ask's sums lie among a part's partials, in bytes. */
export function planAsk(ask: Exclude<Ask<Columns>, { kind: "rows" }>, offset: number): PlannedStep {
  const { X } = ask;
  const pass = PASS * X.cols;
  switch (ask.kind) {
    case "inner":
      return X.equals(ask.Y)
        ? { code: Code.Gram, Y: X, cost: pass + X.cols ** 2 / 2, first: offset }
        : { code: Code.Inner, Y: ask.Y, X, cost: pass + X.cols * ask.Y.cols, first: offset };
    case "norms":
      return { code: Code.Norms, Y: X, cost: pass, first: offset };
    case "sketch":
      throw new Error("a sketch has no kernel");
    case "leafFactors": {
      const { bounds } = ask;
      const stack = stackOf(bounds, X.cols);
      const tallest = bounds.reduce((most, end, k) => Math.max(most, end - bounds[k && k - 1]), 0);
      const scratch = 128 + 40 * (X.cols + Size.Panel) + Size.Panel * tallest * 8;
      const operand = { room: stack.second * X.cols };
      return {
        code: Code.FactorLeaves,
        Y: X,
        cost: pass + 2 * X.cols ** 2,
        operand,
        scratch,
        ...stack,
      };
    }
  }
}
