// The parts of one process, as the powers kernel with ghost rows wants them.
import {
  type CsrLike,
  gather,
  InputError,
  type Operator,
  type Powers,
  partsOf,
  Random,
  type Space,
  sibling,
} from "@orthoblock/core";
import {
  type GhostEntries,
  type GhostZone,
  ghostPowers,
  ghostZone,
  imageOnGhosts,
} from "@orthoblock/core/internal";
import {
  allocateCsr,
  ghostLevels,
  naturalOrder,
  ownersOf,
  type Partition,
} from "@orthoblock/sparse";
import { noiseIn } from "../arnoldi/least-squares.js";

/**
 * A matrix cut into parts that can each take `depth` products after one exchange. Each part has its own
 * copy of its ghost rows, so no entry links it to another.
 */
export interface GhostedMatrix extends GhostEntries {
  readonly depth: number;
  /** The entries whose row and column belong to one part. */
  readonly within: CsrLike;
  /** For each ghost, the row of A that it copies. They come part after part. */
  readonly ghosts: Int32Array;
}

/** Row r has those entries of row `rows[r]` of A to which `place` gives a column. It is asked row by row. */
function picked(
  A: CsrLike,
  rows: Int32Array,
  cols: number,
  place: (r: number, col: number) => number,
): CsrLike {
  const forEachEntry = (visit: (r: number, k: number, col: number) => void): void => {
    for (let r = 0; r < rows.length; r++) {
      for (let k = A.indptr[rows[r]], end = A.indptr[rows[r] + 1]; k < end; k++) {
        const col = place(r, A.indices[k]);
        if (col >= 0) visit(r, k, col);
      }
    }
  };
  const indptr = new Int32Array(rows.length + 1);
  forEachEntry((r) => indptr[r + 1]++);
  for (let r = 0; r < rows.length; r++) indptr[r + 1] += indptr[r];
  const [result, words] = [allocateCsr(indptr, cols, A.field), partsOf(A.field)];
  let at = 0;
  forEachEntry((_, k, col) => {
    for (let w = 0; w < words; w++) result.data[at * words + w] = A.data[k * words + w];
    result.indices[at++] = col;
  });
  return result;
}

/** Where `value` is among `values[from]` to `values[to - 1]`, which rise; or −1. */
function find(values: Int32Array, from: number, to: number, value: number): number {
  for (let low = from, high = to; low < high; ) {
    const middle = (low + high) >>> 1;
    if (values[middle] === value) return middle;
    if (values[middle] < value) low = middle + 1;
    else high = middle;
  }
  return -1;
}

export function withGhosts(A: CsrLike, partition: Partition, depth: number): GhostedMatrix {
  const lists = ghostLevels(A, partition, depth).map(({ order, bounds }) =>
    order.slice(bounds[1]).sort(),
  );
  const starts = [0];
  for (const [part, { length }] of lists.entries()) starts.push(starts[part] + length);
  const count = starts[lists.length];
  const [ghosts, holders] = [new Int32Array(count), new Int32Array(count)];
  for (const [part, list] of lists.entries()) {
    ghosts.set(list, starts[part]);
    holders.fill(part, starts[part], starts[part + 1]);
  }
  const [all, owners] = [naturalOrder(A.rows), ownersOf(partition, A.rows)];
  const asOwn = (part: number, col: number): number => (owners[col] === part ? col : -1);
  const asGhost = (part: number, col: number): number =>
    owners[col] === part ? -1 : find(ghosts, starts[part], starts[part + 1], col);
  // The farthest ghosts lose entries. What is made there reaches no own row within `depth` products.
  return {
    depth,
    ghosts,
    within: picked(A, all, A.rows, (i, col) => asOwn(owners[i], col)),
    inward: picked(A, all, count, (i, col) => asGhost(owners[i], col)),
    outward: picked(A, ghosts, A.rows, (g, col) => asOwn(holders[g], col)),
    among: picked(A, ghosts, count, (g, col) => asGhost(holders[g], col)),
  };
}

/** A random vector shows that M⁻¹ has only its diagonal in the ghost rows. */
function checkDiagonal(zone: GhostZone, { ghosts, depth }: GhostedMatrix, M: Operator): void {
  const { arithmetic, rows } = zone.own.space;
  const [random, words] = [new Random(0), partsOf(arithmetic.field)];
  const probe = new Float64Array(rows).map((_, i) => 1 + random.uniform(i));
  const diagonal = imageOnGhosts(zone, M, new Float64Array(rows).fill(1));
  const image = imageOnGhosts(zone, M, probe);
  const errors = image.map(
    (entry, k) => entry - diagonal[k] * probe[ghosts[Math.floor(k / words)]],
  );
  const size = (values: Float64Array, g: number): number =>
    Math.hypot(...values.subarray(g * words, (g + 1) * words));
  // M⁻¹ may be stored in float32.
  const tolerance = Math.max(noiseIn(arithmetic), 2 ** -20);
  const row = ghosts.find((_, g) => !(size(errors, g) <= tolerance * size(image, g)));
  if (row === undefined) return;
  throw new InputError(
    `the preconditioner is not diagonal in row ${row}, which another part reaches within ${depth} ` +
      "products; use jacobi, an underlap of that depth on the same parts, or powers plain",
  );
}

/**
 * Loads the parts, and gives their powers kernel for each right preconditioner.
 *
 * @throws InputError unless M⁻¹ is diagonal on all ghost rows.
 */
export function loadParts(space: Space, matrix: GhostedMatrix): (M?: Operator) => Powers {
  const picks = gather(sibling(space, matrix.ghosts.length), space, matrix.ghosts);
  const zone = ghostZone(space, space.sparseProduct(matrix.within), matrix, (X, G, meanwhile) => {
    picks.apply(X, G);
    meanwhile?.();
  });
  return (M) => {
    if (M) checkDiagonal(zone, matrix, M);
    return ghostPowers(zone, matrix.depth, M);
  };
}
