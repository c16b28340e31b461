// The communication-avoiding matrix powers kernel, for the parts of one process and for ranks alike.
import { type CsrLike, partsOf } from "../matrix.js";
import type { Block } from "./block.js";
import { scaleBy } from "./helpers.js";
import { sibling, subtractApplied } from "./operators.js";
import { checkPowers, finishTerm } from "./powers.js";
import type { Operator, Powers, Recurrence, Space } from "./space.js";

/** The entries of A that involve ghosts, which are a part's copies of rows of other parts. */
export interface GhostEntries {
  /** In own rows and the ghosts' columns, the reverse, and among the ghosts. */
  readonly inward: CsrLike;
  readonly outward: CsrLike;
  readonly among: CsrLike;
}

/** Queues G ← the ghost rows of X. `meanwhile` queues work that needs no ghosts. */
export type Fetch = (X: Block, G: Block, meanwhile?: () => void) => void;

/** The own rows or the ghosts, with their entries in their own columns and in those of the others. */
interface Side {
  readonly space: Space;
  readonly within: Operator;
  readonly across: Operator;
}

/** A matrix with its ghosts, loaded in one arithmetic. */
export interface GhostZone {
  readonly own: Side;
  readonly ghosts: Side;
  readonly fetch: Fetch;
  /** Each preconditioner as it acts on the ghosts. */
  readonly diagonals: WeakMap<Operator, Operator>;
}

/** @param within - The product with the entries whose row and column belong to one part. */
export function ghostZone(
  space: Space,
  within: Operator,
  { inward, outward, among }: GhostEntries,
  fetch: Fetch,
): GhostZone {
  const ghosts = sibling(space, among.rows);
  return {
    own: { space, within, across: space.sparseProduct(inward, ghosts) },
    ghosts: {
      space: ghosts,
      within: ghosts.sparseProduct(among),
      across: ghosts.sparseProduct(outward, space),
    },
    fetch,
    diagonals: new WeakMap(),
  };
}

/** The ghost rows of M·x, for a real x, as plain numbers. It takes one exchange. */
export function imageOnGhosts(zone: GhostZone, M: Operator, x: Float64Array): Float64Array {
  const [space, ghosts] = [zone.own.space, zone.ghosts.space];
  const [both, G] = [space.allocate(2), ghosts.allocate(1)];
  const image = new Float64Array(ghosts.rows * partsOf(space.arithmetic.field));
  space.write(both.column(0), { rows: space.rows, cols: 1, data: x });
  M.apply(both.column(0), both.column(1));
  zone.fetch(both.column(1), G);
  ghosts.read(G, image);
  space.release(both);
  ghosts.release(G);
  return image;
}

/** Where M is diagonal, M·ones is that diagonal. */
function diagonalOnGhosts(zone: GhostZone, M: Operator): Operator {
  const known = zone.diagonals.get(M);
  if (known) return known;
  const { space } = zone.ghosts;
  const { rows, arithmetic } = space;
  const data = imageOnGhosts(zone, M, new Float64Array(zone.own.space.rows).fill(1));
  const indptr = new Int32Array(rows + 1).map((_, k) => k);
  const [indices, { field }] = [indptr.subarray(0, rows), arithmetic];
  const diagonal = space.sparseProduct({ rows, cols: rows, indptr, indices, data, field });
  zone.diagonals.set(M, diagonal);
  return diagonal;
}

/** The vectors of one round on one side. */
interface Vectors extends Side {
  readonly V: Block;
  /** M⁻¹, and a column for its result. */
  readonly right?: { readonly M: Operator; readonly z: Block };
}

/** What A is applied to for column k, once `begin` has made it. */
function operand({ V, right }: Vectors, k: number): Block {
  return right?.z ?? V.column(k - 1);
}

function precondition({ V, right }: Vectors, k: number): void {
  right?.M.apply(V.column(k - 1), right.z);
}

/** The part of column k that needs nothing of the other side. */
function begin(side: Vectors, k: number): void {
  precondition(side, k);
  side.within.apply(operand(side, k), side.V.column(k));
}

/** Fills the last columns of `own.V` after one exchange. */
function round(
  fetch: Fetch,
  own: Vectors,
  ghosts: Vectors,
  terms: Recurrence,
  scale: number,
): void {
  const known = own.V.cols - terms.length;
  fetch(own.V.slice(0, known), ghosts.V.slice(0, known), () => begin(own, known));
  // The ghosts are kept negated, because a product can only be subtracted.
  scaleBy(ghosts.space, ghosts.V.slice(0, known), -1);
  for (const [i, term] of terms.entries()) {
    const k = known + i;
    const finish = ({ space, across, V }: Vectors, other: Vectors): void => {
      subtractApplied(space, across, operand(other, k), V.column(k));
      scaleBy(space, V.column(k), scale);
      finishTerm(space, V, k, term);
    };
    const isLast = i === terms.length - 1;
    if (isLast) precondition(ghosts, k);
    else begin(ghosts, k);
    if (i > 0) begin(own, k);
    finish(own, ghosts);
    if (!isLast) finish(ghosts, own);
  }
}

/**
 * The powers kernel of A·M⁻¹. Each part takes the start vector on its ghosts once, and then makes up to
 * `depth` vectors alone, repeating its neighbours' work on the ghosts. M⁻¹ must be diagonal there. The
 * vectors are those of single products.
 *
 * @see Yamazaki, Anzt, Tomov, Hoemmen and Dongarra, "Improving the performance of CA-GMRES on
 *   multicores with multiple GPUs", 2014, figure 4.
 * @see Boman, Heroux, Hoemmen, Rajamanickam, Tomov and Yamazaki, "Domain decomposition
 *   preconditioners for communication-avoiding Krylov methods on distributed GPUs", 2014, figure 5.
 */
export function ghostPowers(zone: GhostZone, depth: number, M?: Operator): Powers {
  const { own, ghosts, fetch } = zone;
  const diagonal = M && diagonalOnGhosts(zone, M);
  return (V, recurrence, scale = 1) => {
    checkPowers(V, recurrence);
    const right = M && { M, z: own.space.allocate(1) };
    // Two known columns, and one for each term. The last vector is not needed, so z takes its place.
    const W = ghosts.space.allocate(2 + Math.min(depth, recurrence.length));
    const onGhosts = diagonal && { M: diagonal, z: W.column(W.cols - 1) };
    for (let done = 0; done < recurrence.length; done += depth) {
      const terms = recurrence.slice(done, done + depth);
      const first = V.cols - recurrence.length + done;
      const vectors = V.slice(first - (terms[0].delta === 0 ? 1 : 2), first + terms.length);
      round(
        fetch,
        { ...own, V: vectors, right },
        { ...ghosts, V: W, right: onGhosts },
        terms,
        scale,
      );
    }
    ghosts.space.release(W);
    if (right) own.space.release(right.z);
  };
}
