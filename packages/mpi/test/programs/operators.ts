// Siblings, rectangular products, triangles and posted reductions, each against one process.
import {
  float64,
  gather,
  gram,
  loadBlock,
  norms,
  plainSpace,
  post,
  Random,
  readBlock,
  rowsOf,
  Small,
  sibling,
} from "@orthoblock/core";
import { hasKernels, wasmSpace } from "@orthoblock/kernels";
import { evenShare, world } from "@orthoblock/mpi";
import { complex, doubleDouble, float32 } from "@orthoblock/precision";
import { fromTriplets } from "@orthoblock/sparse";
import { minimalSpace } from "../../../core/test/minimal-engine.js";
import { counted, report, rowRange, unevenShare } from "./support.js";

const ranks = world();
const random = new Random(5);
const [ROWS, COLS] = [90, 37];
const share = unevenShare(ROWS, ranks);
const height = ([from, to]) => to - from;

const open = (arithmetic = float64) =>
  ranks.spread((hasKernels(arithmetic) ? wasmSpace : plainSpace)(height(share), { arithmetic }));

const dense = (arithmetic, rows, cols) =>
  Small.of(arithmetic, rows, cols, (i, j) =>
    arithmetic.from(random.normal(i + rows * j), random.normal(1e4 + i + rows * j)),
  );

/** Up to four entries a row, anywhere that `keeps` allows. */
function scattered(cols, field, keeps = (_i, _j) => true) {
  const places = Array.from({ length: 4 * ROWS }, (_, k) => [
    k % ROWS,
    Math.floor(random.uniform(k) * cols),
  ]).filter(([i, j]) => keeps(i, j));
  const length = places.length * (field === "complex" ? 2 : 1);
  const data = Float64Array.from({ length }, (_, k) => random.normal(k) / 4);
  const [row, col] = [0, 1].map((k) => places.map((place) => place[k]));
  return fromTriplets({ rows: ROWS, cols, row, col, data, field });
}

/** What the operators make of three columns, in a space of which this process has `own` rows. */
function results(range, domain, own) {
  const { arithmetic } = range;
  const A = range.sparseProduct(rowRange(scattered(COLS, arithmetic.field), own), domain);
  const rows = Array.from({ length: ROWS }, (_, i) => (7 * i) % COLS);
  const picks = gather(range, domain, rows.slice(...own));
  const made = (to, from, work) => {
    const [X, Y] = [from, to].map((space) => loadBlock(space, dense(arithmetic, space.rows, 3)));
    work(X, Y);
    return readBlock(to, Y);
  };
  const inverse = (shape) => {
    const strict = scattered(ROWS, arithmetic.field, (i, j) => (shape === "lower" ? j < i : j > i));
    const parts = arithmetic.field === "complex" ? 2 : 1;
    const diagonal = Array.from({ length: ROWS * parts }, (_, k) => 1 / (1 + (k % 3)));
    const inverseDiagonal = diagonal.slice(own[0] * parts, own[1] * parts);
    return range.sparseSolve({ shape, strict: rowRange(strict, own), inverseDiagonal });
  };
  const [lower, upper] = [inverse("lower"), inverse("upper")];
  return {
    apply: made(range, domain, (X, Y) => A.apply(X, Y)),
    subtractFrom: made(range, domain, (X, Y) => A.subtractFrom(X, Y)),
    applyAdjoint: made(domain, range, (X, Y) => A.applyAdjoint(X, Y)),
    gather: made(range, domain, (X, Y) => picks.apply(X, Y)),
    scatterAdd: made(domain, range, (X, Y) => picks.applyAdjoint(X, Y)),
    lower: made(range, range, (X, Y) => lower.apply(X, Y)),
    bothInPlace: made(range, range, (_, Y) => [upper.apply(Y, Y), lower.apply(Y, Y)]),
  };
}

const errors = {};
const sameBits = {};
const onMinimalEngine = () => ranks.spread(minimalSpace(height(share)));
for (const make of [
  ...[float64, float32, complex(float64), doubleDouble].map((each) => () => open(each)),
  onMinimalEngine,
]) {
  const space = make();
  const { arithmetic } = space;
  const alone = plainSpace(ROWS, { arithmetic });
  const where = `${arithmetic.id} on ${space.backend}`;
  const got = results(space, sibling(space, height(evenShare(COLS, ranks))), share);
  for (const [name, M] of Object.entries(results(alone, sibling(alone, COLS), [0, ROWS]))) {
    const error = got[name].minus(M).norm() / M.norm();
    errors[`${name} in ${where}`] = error / arithmetic.unitRoundoff;
  }
  for (const cols of [4, 70]) {
    const X = loadBlock(space, dense(arithmetic, ROWS, cols));
    for (const asks of [[gram(X)], [norms(X), rowsOf(X, 1, 5)]]) {
      const [waited, posted] = [space.reduce(...asks), post(space, ...asks)()];
      sameBits[`${asks[0].kind} of ${cols} in ${where}`] = waited.every((M, k) =>
        M.data.every((word, at) => Object.is(word, posted[k].data[at])),
      );
    }
  }
  space.close();
}

/** A square matrix, and two columns for it, in a space of their own. */
function problem() {
  const space = open();
  const A = space.sparseProduct(rowRange(scattered(ROWS, "real"), share));
  const V = loadBlock(space, dense(float64, ROWS, 2));
  const [x, y] = [V.column(0), V.column(1)];
  return { space, x, y, multiply: () => A.apply(x, y) };
}

const [one, two] = [problem(), problem()];
const isFirst = ranks.rank === 0;
const queued = counted(ranks, () => [one.multiply(), one.multiply()]).sends;
const expected = readBlock(one.space, one.y);

// In each of these only the first rank runs its queue. They would hang if the others held back.
one.multiply();
if (isFirst) one.space.flush();
ranks.split(0).free();
one.multiply();
two.space.clear(two.x);
two.multiply();
if (isFirst) two.space.flush();
const inOrder = [readBlock(one.space, one.y).minus(expected), readBlock(two.space, two.y)].map(
  (M) => M.norm(),
);
two.multiply();
if (isFirst) two.space.flush();
two.space.close();

const { space, x, y } = one;
const [before, calls, wanted] = [space.reductions, ranks.calls, space.reduce(gram(x))[0].data[0]];
const [early, late] = [post(space, gram(x)), post(space, gram(y))];
space.clear(x);
one.multiply();
late();
const posting = {
  seesTheBlockAsItWas: [early()[0].data[0], early()[0].data[0]].map((sum) => sum === wanted),
  reductions: space.reductions - before,
  started: ranks.calls.Iallreduce - calls.Iallreduce,
};

space.vote(isFirst);
const overtaken = post(space, gram(x));
space.reduce(gram(x));
const votes = [space.vote(false)];
overtaken();
votes.push(space.vote(false));

function refusal(call) {
  try {
    call();
  } catch (error) {
    return error.message;
  }
}
const square = rowRange(scattered(ROWS, "real"), share);
const stranger = open();
const foreign = refusal(() => space.sparseProduct(square, stranger));
stranger.close();

post(space, gram(x));
const waits = ranks.calls.Waitall;
space.close();
const waitsOnClose = ranks.calls.Waitall - waits;

// Every rank has an entry on the wrong side, so none is left waiting.
const pair = ranks.spread(plainSpace(1));
const isLast = ranks.rank === ranks.size - 1;
const strict = {
  rows: 1,
  cols: ranks.size,
  indptr: [0, 1],
  indices: [isLast ? 0 : ranks.size - 1],
  data: [1],
};
const stray = refusal(() => pair.sparseSolve({ shape: isLast ? "upper" : "lower", strict }));

report(ranks, { errors, sameBits, queued, inOrder, posting, votes, foreign, waitsOnClose, stray });
