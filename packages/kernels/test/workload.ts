import {
  type Arithmetic,
  float64,
  gram,
  inner,
  leafFactors,
  norms,
  readBlock,
  type Small,
  type Space,
  sketchOf,
} from "@orthoblock/core";
import { complex } from "@orthoblock/precision";
import { Draws, everySketch } from "./draws.js";

/** Every kind of step, on operands that depend on the number of rows alone. */
export function workload(space: Space): Small[] {
  const { rows, arithmetic } = space;
  const wide: Arithmetic = arithmetic.field === "real" ? float64 : complex(float64);
  const draws = new Draws(rows);
  const [X, Y] = [draws.block(space, 5), draws.block(space, 3)];
  const W = space.withArithmetic(wide).allocate(3);
  const A = space.sparseProduct(draws.csr(arithmetic.field, rows, 40, -600, 600));
  const T = space.sparseSolve({ shape: "lower", strict: draws.csr("real", rows, 40, -3, -1) });
  const bounds = [0, 2, 1001, Math.floor(rows / 2), rows];

  space.subtractProduct(Y, X, draws.small(arithmetic, 5, 3));
  space.solveRight(Y, draws.triangle(wide, 3));
  A.apply(Y.column(0), X.column(0));
  space.subtractProduct(X.column(0), Y.column(1), draws.small(arithmetic, 1, 1));
  A.apply(X.column(0), X.column(1));
  space.subtractProduct(X.column(1), Y.column(2), draws.small(arithmetic, 1, 1));
  space.copy(W, Y);
  const sketches = everySketch(6).map((sketch) => sketchOf(Y, sketch, { from: 9 }));
  const sums = space.reduce(inner(X, Y), gram(X, wide), norms(Y), gram(W), ...sketches);
  space.setRows(X, 500, draws.small(arithmetic, 30, 5));
  space.multiplyRight(Y, draws.small(arithmetic, 3, 3));
  space.scale(X, draws.small(arithmetic, 1, 5));
  T.apply(Y, Y);
  const [stack] = space.reduce(leafFactors(Y, bounds));
  space.multiplyLeaves(Y, bounds, stack);
  return [...sums, readBlock(space, X), readBlock(space, Y)];
}
