import {
  type CsrMatrix,
  loadBlock,
  norms,
  type Operator,
  partsOf,
  type Space,
} from "@orthoblock/core";
import type { Level } from "./parts.js";
import { arraysOf, type SetUp } from "./set-up.js";

/** A bound on ρ(W·A) up to this is sharp enough, as it is on grids. */
const SHARP_BOUND: number = 1.75;
const POWER_STEPS: number = 10;
/** So few steps fall short of the radius by about this. */
const SHORTFALL: number = 1.1;

function loadDiagonal(space: Space, setUp: SetUp, data: Float64Array, A: CsrMatrix): Operator {
  const { rows, field } = A;
  const indptr = setUp.integers(rows + 1);
  for (let i = 0; i <= rows; i++) indptr[i] = i;
  const W = space.sparseProduct({
    rows,
    cols: rows,
    indptr,
    indices: indptr.subarray(0, rows),
    data,
    field,
  });
  setUp.takeBack(indptr);
  return W;
}

function estimateRadius(space: Space, A: Operator, W: Operator, scales: Float64Array): number {
  const { rows } = space;
  const data = new Float64Array(rows);
  // A cheap hash will do, for the start needs only to be rough.
  for (let i = 0; i < rows; i++)
    data[i] = scales[i] * (Math.imul(i ^ (i << 13), i + 0x9e3779b1) >> 8) * 2 ** -23;
  const [x, V] = [loadBlock(space, { rows, cols: 1, data }), space.allocate(3)];
  for (let step = 0; step < POWER_STEPS; step++) {
    A.apply(step === 0 ? x : V.column(1 - (step % 2)), V.column(2));
    W.apply(V.column(2), V.column(step % 2));
  }
  const [sizes] = space.reduce(norms(V.slice(0, 2)));
  for (const block of [x, V]) space.release(block);
  return (
    (SHORTFALL * sizes.magnitude(0, 1 - (POWER_STEPS % 2))) / sizes.magnitude(0, POWER_STEPS % 2)
  );
}

export function relaxationOf(
  level: Pick<Level, "A" | "inverseDiagonal" | "scales" | "space" | "operator" | "setUp">,
): Level["relaxation"] {
  const { A, inverseDiagonal: inverse, scales, space, operator, setUp } = level;
  const weights = setUp.doubles(inverse.length);
  const given = { ...arraysOf(A), planes: partsOf(A.field), inverse, scales, weights };
  const { bound, meanDamping } = setUp.call("weighRows", given, A.indices.length);
  const W = loadDiagonal(space, setUp, weights, A);
  setUp.takeBack(weights);
  const estimate = bound <= SHARP_BOUND ? bound : estimateRadius(space, operator, W, scales);
  // The mean eigenvalue is a lower bound. It also stands in for a NaN.
  const radius = estimate >= meanDamping ? Math.min(estimate, bound) : meanDamping;
  return { W, radius, damping: meanDamping };
}
