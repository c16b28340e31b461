import { loadBlock, powersByProducts, Random, readBlock, Small } from "@orthoblock/core";
import { laplacian } from "@orthoblock/gallery";
import { wasmSpace } from "@orthoblock/kernels";
import { evenShare, world } from "@orthoblock/mpi";
import { blockJacobi, jacobi, underlapWith } from "@orthoblock/preconditioners";
import { fromTriplets, permuted, reverseCuthillMcKee } from "@orthoblock/sparse";
import { Layout } from "../../src/space/layout.js";
import { GhostSearch } from "../../src/sparse/ghost-rows.js";
import { counted, report, rowRange, unevenShare } from "./support.js";

const all = world({ ghostDepth: 5 });
const random = new Random(3);

function ghostCounts(communicator, A) {
  const { rank, size } = communicator;
  const cuts = Array.from({ length: size + 1 }, (_, k) => Math.floor((k * A.rows) / size));
  const layout = new Layout(cuts, rank);
  const { levels } = new GhostSearch({ communicator, layout }, rowRange(A, cuts.slice(rank)))
    .deepen(2)
    .deepen(5);
  return levels.map((_, s) => levels.slice(0, s + 1).reduce((sum, { length }) => sum + length, 0));
}

const three = all.split(Number(all.rank === 3));
const natural = laplacian(60);
const order = Int32Array.from({ length: natural.rows }, (_, i) => i).sort(
  (i, j) => random.normal(i) - random.normal(j),
);
const shuffled = permuted(natural, order, order);
const rcm = reverseCuthillMcKee(shuffled);
const ghosts = [natural, shuffled, permuted(shuffled, rcm, rcm)].map((A) => ghostCounts(three, A));
three.free();

/** The kernel against single products, and its exchanges once it has its ghosts. */
function powers(A, recurrence, recipe?, tweak = (M) => M, shareOf = evenShare) {
  const own = rowRange(A, shareOf(A.rows, all));
  const space = all.spread(wasmSpace(own.rows));
  const product = space.sparseProduct(own);
  const right = recipe && tweak(space.precondition(recipe, own));
  const start = Small.of(space.arithmetic, A.rows, 2 + recurrence.length, (i, j) =>
    random.normal(2 * i + (j % 2)),
  );
  const [V, expected, z] = [loadBlock(space, start), loadBlock(space, start), space.allocate(1)];
  const single = {
    apply(X, Y) {
      right?.apply(X, z);
      product.apply(right ? z : X, Y);
    },
  };
  powersByProducts(space, single, expected, recurrence, 0.5);
  const kernel = right ? product.preconditionedPowers({ right }) : product.powers.bind(product);
  kernel(V, recurrence, 0.5);
  space.flush();
  const traffic = counted(all, () => {
    kernel(V, recurrence, 0.5);
    space.flush();
  });
  const [got, wanted] = [V, expected].map((X) => readBlock(space, X.slice(X.cols - 1)));
  space.close();
  return { ...traffic, error: got.minus(wanted).norm() / wanted.norm() };
}

const monomial = (s) => Array(s).fill({ beta: { re: 0, im: 0 }, gamma: 1, delta: 0 });
const chebyshev = (s) => Array(s).fill({ beta: { re: 2, im: 0 }, gamma: 1.5, delta: 0.7 });
/** Makes the kernel believe that M is diagonal on three levels of ghosts. */
const pretending = (M) => ({ ...M, rim: { ...M.rim, depth: 3 } });
const L = laplacian(48);

/** Three entries a row, anywhere, so that ghosts are not mutual and lie on all ranks. */
function scattered(rows) {
  const row = Int32Array.from({ length: 3 * rows }, (_, k) => k % rows);
  const col = row.map((_, k) => Math.floor(Math.abs(random.normal(k)) * 1e9) % rows);
  return fromTriplets({
    rows,
    cols: rows,
    row,
    col,
    data: Float64Array.from(row, (_, k) => random.normal(k)),
  });
}

report(all, {
  ghosts,
  plain: powers(L, chebyshev(5)),
  long: powers(L, chebyshev(11)),
  farNeighbours: powers(laplacian(8, 1), chebyshev(5)),
  scattered: powers(scattered(300), chebyshev(5), undefined, undefined, unevenShare),
  crowded: powers(scattered(12_000), monomial(4)),
  longMessages: powers(scattered(80_000), chebyshev(2)),
  jacobi: powers(L, chebyshev(5), jacobi),
  underlap3: powers(L, monomial(3), underlapWith({ depth: 3 })),
  underlap2: powers(L, monomial(3), underlapWith({ depth: 2 })),
  blockJacobi: powers(L, monomial(3), blockJacobi),
  forcedUnderlap2: powers(L, monomial(3), underlapWith({ depth: 2 }), pretending),
  forcedBlockJacobi: powers(L, monomial(3), blockJacobi, pretending),
});
