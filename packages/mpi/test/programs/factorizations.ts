import { loadBlock, norms, plainSpace, Random, sketchOf } from "@orthoblock/core";
import { generate } from "@orthoblock/gallery";
import { wasmSpace } from "@orthoblock/kernels";
import { evenShare, world } from "@orthoblock/mpi";
import { drawSketch } from "@orthoblock/sketches";
import { allocate, lstsq, methods, qr } from "orthoblock";
import { distance, mapped, matrixOf } from "../../../../test-support/matrices.js";
import { factorizationError, orthogonalityError } from "../../../../test-support/measures.js";
import { counted, report, rowRange, unevenShare, whole } from "./support.js";

const ranks = world();
const random = new Random(7);
const gaussian = (rows, cols) => matrixOf(rows, cols, (i, j) => random.normal(i + j * rows));
const conditioned = (kappa) => generate(`logscaled:rows=3000,cols=12,kappa=${kappa}`, 1);

function errorOf(X, options = {}, shareOf = unevenShare) {
  const share = shareOf(X.rows, ranks);
  const own = rowRange(X, share);
  const input = options.overwrite ? allocate(own.rows, own.cols) : own;
  input.data.set(own.data);
  const { Q, R } = qr(input, { ...options, ranks });
  const all = whole(ranks, Q, share[0], X.rows);
  return Math.max(orthogonalityError(all), factorizationError(X, all, R).normwise);
}

const hard = {
  "κ = 1e6": conditioned(1e6),
  "κ = 1e13": conditioned(1e13),
  "κ = 1e16": conditioned(1e16),
  zero: matrixOf(9, 4, () => 0),
  repeated: matrixOf(40, 5, (i, j) => random.normal(i + 40 * (j % 2))),
  huge: mapped(gaussian(50, 4), (x) => x * 1e300),
  tiny: mapped(gaussian(50, 4), (x) => x * 1e-300),
  square: gaussian(7, 7),
  wide: gaussian(3, 8),
};
const errors = {};
for (const [name, X] of Object.entries(hard)) {
  errors[`auto, ${name}`] = errorOf(X);
  for (const muscle of ["tsqr", "tsqr-butterfly", "tsqr-hr", "tsqr-hr-simple"]) {
    errors[`${muscle}, ${name}`] = errorOf(X, { muscle }, evenShare);
  }
}
errors["in place"] = errorOf(hard["κ = 1e6"], { overwrite: true });

function spreadBlock(X, open = wasmSpace) {
  const own = rowRange(X, evenShare(X.rows, ranks));
  const space = ranks.spread(open(own.rows));
  return [space, loadBlock(space, own)];
}

const X = gaussian(1001, 4);
const counts = {};
for (const muscle of methods.muscles) {
  const [space, block] = spreadBlock(X);
  const { collectives, sends } = counted(ranks, () => muscle.factor(space, block));
  const [messages] = ranks.sum(Float64Array.of(sends));
  counts[muscle.id] = { reductions: space.reductions, collectives, messages };
  space.close();
}

const sketchErrors = {};
for (const family of methods.sketches) {
  const sketch = drawSketch(X, { family });
  const alone = plainSpace(X.rows);
  const [expected] = alone.reduce(sketchOf(loadBlock(alone, X), sketch, { from: 3 }));
  const [space, block] = spreadBlock(X);
  const [got] = space.reduce(sketchOf(block, sketch, { from: 3 }), norms(block));
  sketchErrors[family.id] = got.minus(expected).norm() / expected.norm();
  space.close();
}

const inUnits = (A) => mapped(A, (x, _, j) => x * 1e20 ** (j % 2));
const fits = [hard.repeated, inUnits(hard.repeated), inUnits(gaussian(6, 8))].map((A) => {
  const share = unevenShare(A.rows, ranks);
  const b = gaussian(A.rows, 9).data.slice(8 * A.rows);
  const { x, rank } = lstsq(rowRange(A, share), b.slice(...share), { ranks });
  return { rank, error: distance(x, lstsq(A, b).x) };
});

let breakdown = "none";
try {
  qr(rowRange(hard.zero, unevenShare(9, ranks)), { muscle: "cholqr", ranks });
} catch (error) {
  breakdown = error.name;
}

report(ranks, { errors, counts, sketchErrors, fits, breakdown });
