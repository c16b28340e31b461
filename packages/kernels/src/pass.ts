import { type Arithmetic, type Ask, type Block, Small, stackBounds } from "@orthoblock/core";
import { Size } from "../assembly/layout.js";
import { roundUp } from "./arena.js";
import { addressOf, type Columns, type WasmOperation } from "./handles.js";
import { partialSums, partition } from "./partition.js";
import { Program } from "./program.js";
import { runtime } from "./runtime.js";
import { planAsk, planOperation } from "./steps.js";

export interface PassSettings {
  readonly rows: number;
  readonly arithmetic: Arithmetic;
  readonly entryBytes: number;
  readonly threads: number;
}

/** Adds every part's partial sums to the first part's, in the order of the rows. */
function combinePartials(doubles: Float64Array, first: number, count: number, parts: number): void {
  for (let part = 1; part < parts; part++) {
    const from = first + part * count;
    for (let k = 0; k < count; k++) doubles[first + k] += doubles[from + k];
  }
}

function readRows(settings: PassSettings, X: Block<Columns>, from: number, to: number): Small {
  const { arithmetic, entryBytes } = settings;
  const entries = runtime().arena.entries(entryBytes);
  const [top, stride] = [addressOf(X) / entryBytes + from, X.storage.handle.stride / entryBytes];
  return Small.of(arithmetic, to - from, X.cols, (i, j) => entries[top + i + j * stride]);
}

/** @param at - Where the ask's sums lie, counted in float64. */
function readAnswer(
  settings: PassSettings,
  ask: Ask<Columns>,
  program: Program,
  at: number,
): Small {
  const { arithmetic, entryBytes } = settings;
  const { arena, kernels } = runtime();
  const { doubles } = arena;
  const { cols } = ask.X;
  switch (ask.kind) {
    case "inner": {
      const upperOnly = ask.X.equals(ask.Y);
      return Small.of(arithmetic, cols, ask.Y.cols, (i, j) =>
        arithmetic.from(doubles[at + (upperOnly && i > j ? j + i * cols : i + j * cols)]),
      );
    }
    case "norms":
      return Small.of(arithmetic, 1, cols, (_, j) => {
        const sums = at + j * Size.NormSums;
        return arithmetic.from(
          kernels.normFromSums(doubles[sums], doubles[sums + 1], doubles[sums + 2]),
        );
      });
    case "sketch":
      throw new Error("a sketch has no kernel");
    case "rows":
      return readRows(settings, ask.X, ask.from, ask.to);
    case "leafFactors": {
      const stack = new Small(
        arithmetic,
        stackBounds(ask.bounds, cols)[ask.bounds.length - 1],
        cols,
      );
      const first = program.operandOf(0) / entryBytes;
      stack.data.set(arena.entries(entryBytes).subarray(first, first + stack.data.length));
      return stack;
    }
  }
}

/** Runs queued operations and asks in one fork and join, and one pass over memory. */
export function runPass(
  settings: PassSettings,
  operations: readonly WasmOperation[],
  asks: readonly Ask<Columns>[],
): Small[] {
  const { arena, pool } = runtime();
  const { rows, entryBytes } = settings;
  const { bounds, tileRows } = partition(rows, operations, asks);
  const parts = bounds.length - 1;

  const steps = operations.map((operation) => planOperation(operation, tileRows));
  const offsets: number[] = [];
  let sums = 0;
  for (const ask of asks) {
    offsets.push(sums);
    if (ask.kind !== "rows") steps.push(planAsk(ask, 8 * sums));
    sums += partialSums(ask);
  }
  const partialBytes = roundUp(8 * sums, Size.CacheLine);
  const cost = rows * steps.reduce((total, step) => total + step.cost, 0);
  const threads = pool.threadsFor(cost, Math.min(settings.threads, parts));

  const program = new Program(arena, {
    steps,
    bounds,
    tileRows,
    entryBytes,
    partialBytes,
    threads,
  });
  try {
    pool.run(program);
    const first = program.partials / 8;
    combinePartials(arena.doubles, first, partialBytes / 8, parts);
    return asks.map((ask, k) => readAnswer(settings, ask, program, first + offsets[k]));
  } finally {
    arena.free(program.region);
  }
}
