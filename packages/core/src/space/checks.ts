import type { Arithmetic } from "../arithmetic/arithmetic.js";
import { InputError } from "../errors.js";
import type { Small } from "../small/small.js";
import type { Ask, LeafBounds } from "./asks.js";
import type { Block } from "./block.js";
import type { RandomSketch } from "./sketch.js";

/** @internal */
export function checkShape(call: string, M: Small | Block, rows: number, cols: number): void {
  if (M.rows === rows && M.cols === cols) return;
  throw new InputError(`${call}: expected a ${rows}×${cols} matrix, got ${M.rows}×${M.cols}`);
}

export function checkApart(call: string, Y: Block, X: Block): void {
  if (Y.overlaps(X)) throw new InputError(`${call}: the source and the target share a column`);
}

/** @internal */
export function checkRowRange(call: string, from: number, to: number, rows: number): void {
  const whole = Number.isInteger(from) && Number.isInteger(to);
  if (whole && from >= 0 && from <= to && to <= rows) return;
  throw new InputError(`${call}: rows ${from} to ${to} lie outside a block of ${rows} rows`);
}

/** @internal */
export function checkLeaves(call: string, bounds: LeafBounds, rows: number): void {
  const rising = bounds.every((at, k) => Number.isInteger(at) && (k === 0 || at > bounds[k - 1]));
  if (rising && bounds[0] === 0 && bounds.at(-1) === rows) return;
  throw new InputError(`${call}: the leaves' bounds must rise from 0 to ${rows}`);
}

export function checkAlike(call: string, ...both: { readonly arithmetic: Arithmetic }[]): void {
  const [a, b] = both.map(({ arithmetic }) => arithmetic);
  if (a !== b) throw new InputError(`${call}: ${a.id} and ${b.id} do not mix; copy converts`);
}

export function checkField(source: { readonly field?: string }, target: Arithmetic): void {
  if (source.field !== "complex" || target.field === "complex") return;
  throw new InputError(`complex numbers do not fit in ${target.id}`);
}

export function checkLength(call: string, { rows, cols }: Block, entries: number): void {
  if (entries === rows * cols) return;
  throw new InputError(`${call}: a ${rows}×${cols} block does not have ${entries} entries`);
}

export function checkAsks(asks: readonly Ask[], rows: number): void {
  for (const ask of asks) {
    if (ask.kind === "inner") checkAlike("inner", ask.Y, ask.X);
    if (ask.kind === "rows") checkRowRange("rowsOf", ask.from, ask.to, rows);
    if (ask.kind === "sketch") {
      checkRowRange("sketchOf", ask.from, rows, rows);
      checkSketch(ask.sketch);
    }
    if (ask.kind === "leafFactors") {
      if (asks.length > 1) throw new InputError("leafFactors must be a reduction's only ask");
      checkLeaves("leafFactors", ask.bounds, rows);
    }
    if ("arithmetic" in ask) checkField(ask.X.arithmetic, ask.arithmetic);
  }
}

function checkSketch(sketch: RandomSketch): void {
  const { kind, size } = sketch;
  if (!["gaussian", "rademacher", "sparseSign", "hadamard"].includes(kind)) {
    throw new InputError(`there is no sketch of the kind ${kind}; drawSketch makes one`);
  }
  const expect = (name: string, value: number, least: number, most: number): void => {
    if (Number.isInteger(value) && value >= least && value <= most) return;
    throw new InputError(
      `a sketch's ${name} must be a whole number from ${least} to ${most}, got ${value}`,
    );
  };
  expect("size", size, 1, 2 ** 30);
  expect("seed", sketch.seed, 0, 2 ** 32 - 1);
  expect("stream", sketch.stream, 0, 2 ** 32 - 1);
  if (sketch.kind === "sparseSign") expect("nonzeros", sketch.nonzeros, 1, size);
  if (sketch.kind !== "hadamard") return;
  expect("order", sketch.order, size, 2 ** 32);
  if (!Number.isInteger(Math.log2(sketch.order))) {
    throw new InputError(`a sketch's order must be a power of two, got ${sketch.order}`);
  }
}
