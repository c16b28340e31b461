import {
  type ApproximateInverse,
  type Block,
  InputError,
  partsOf,
  type Space,
} from "@orthoblock/core";
import { kernelsOf, type Planes, planesIn } from "@orthoblock/kernels/internal";
import type { Factors } from "./factors.js";

export interface ExactInverse extends ApproximateInverse {
  /** As in `Factors`. */
  readonly nullity: number;
}

/** Substitution reads each entry once, so it is slower than its multiply-adds say. */
const READING_COST: number = 8;

/** Calls `move` with each number's place among interleaved entries, and its place among planes. */
function forEachNumber(X: Block, move: (interleaved: number, planar: number) => void): void {
  const parts = partsOf(X.arithmetic.field);
  for (let j = 0, k = 0; j < X.cols; j++)
    for (let i = 0; i < X.rows; i++)
      for (let part = 0; part < parts; part++) move(k++, (j * parts + part) * X.rows + i);
}

/** For blocks that the kernels cannot reach: `work` changes a copy in float64. */
function throughCopy(space: Space, X: Block, Y: Block, work: (planes: Planes) => void): void {
  const { rows, cols } = X;
  const { field } = X.arithmetic;
  const count = cols * partsOf(field);
  const [data, planar] = [new Float64Array(rows * count), new Float64Array(rows * count)];
  space.read(X, data);
  forEachNumber(X, (k, p) => {
    planar[p] = data[k];
  });
  work({ data: planar, stride: rows, count });
  forEachNumber(X, (k, p) => {
    data[k] = planar[p];
  });
  space.write(Y, { rows, cols, data, field });
}

/** A⁻¹ as an operator of any space with as many rows. Real factors serve complex blocks too. */
export function inverseOf(space: Space, factors: Factors): ExactInverse {
  const { machine, id, planes, cost, nullity } = factors;
  const { threads } = kernelsOf(space);
  const { field } = space.arithmetic;
  if (planes > partsOf(field)) throw new InputError("a complex matrix needs a complex space");
  const substitute = (X: Planes, Y: Planes): void => {
    const cols = X.count / planes;
    const given = { factors: id, cols, x: X.data, xStride: X.stride, y: Y.data, yStride: Y.stride };
    const shared = machine.threadsFor(cost * (cols + READING_COST), threads);
    machine.call("solveFactored", given, shared, "a solve with factors");
  };
  return {
    nullity,
    apply(X, Y): void {
      if (
        X.cols !== Y.cols ||
        [X, Y].some((Z) => Z.rows !== space.rows || Z.arithmetic.field !== field)
      ) {
        throw new InputError(
          `apply needs two ${field} blocks of ${space.rows} rows and equal width`,
        );
      }
      if (X.rows === 0 || X.cols === 0) return;
      space.flush();
      const [source, target] = [planesIn(machine, X), planesIn(machine, Y)];
      if (source && target) substitute(source, target);
      else throughCopy(space, X, Y, (copy) => substitute(copy, copy));
    },
  };
}
