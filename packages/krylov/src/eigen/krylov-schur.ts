import { type Block, InputError, Small } from "@orthoblock/core";
import { cgs, cholQr2 } from "@orthoblock/muscles";
import { bcgsIro } from "@orthoblock/skeletons";
import { Arnoldi } from "../arnoldi/arnoldi.js";
import { noiseIn } from "../arnoldi/least-squares.js";
import { SKETCH_OPTIONS } from "../randomized/sketching.js";
import type { Eigensolver, Finding } from "./eigensolver.js";
import { type EigenSettings, type Projection, type Search, wholePairs } from "./search.js";

/** Estimates must beat the tolerance by this factor, which covers a sketch's distortion. */
const MARGIN: number = 0.1;
/** Unless `restart` is given, the basis doubles after this many cycles, up to `GROWN_SIZE`. */
const CYCLES_PER_DOUBLING: number = 25;
const USUAL_SIZE: number = 40;
const GROWN_SIZE: number = 160;
/** A Ritz value is clear of the wanted ones once its residual is this share of the gap to them. */
const CLEARANCE: number = 0.01;

function firstSize({ count, restart }: EigenSettings): number {
  return restart ?? Math.max(USUAL_SIZE, 2 * count + 10);
}

function lastSize(settings: EigenSettings): number {
  return settings.restart ?? Math.max(firstSize(settings), GROWN_SIZE);
}

/**
 * Extends A·V[:, :k] = V[:, :k + 1]·known until `V` is full, or its span is invariant. In that case the
 * last row of the result is zero.
 */
function extend(search: Search, V: Block, known: Small): Small | undefined {
  const { space, settings } = search;
  const { skeleton = bcgsIro, muscle = cgs } = settings;
  // The kept vectors arrive as one block, which the default muscle would not keep orthonormal.
  const firstMuscle = settings.skeleton || settings.muscle ? undefined : cholQr2;
  const arnoldi = new Arnoldi(space, search.A, V, { skeleton, muscle, firstMuscle }, { known });
  const invariantAt = (): number =>
    arnoldi.H.findIndex(
      (h, j) =>
        j >= known.cols &&
        (j + 1 === space.rows || h.magnitude(j + 1, 0) <= noiseIn(space.arithmetic) * h.norm()),
    );
  while (!arnoldi.ended && invariantAt() < 0) arnoldi.step();
  arnoldi.close();
  const size = invariantAt() + 1;
  const Hbar = arnoldi.matrix().in(space.arithmetic);
  if (size > 0) return Hbar.resized(size, size).resized(size + 1, size);
  return Hbar.cols > known.cols ? Hbar : undefined;
}

/** A second search, from a new vector, for eigenvalues that the first one has missed. */
interface Probe {
  /** The priorities of the values that had converged before it. */
  readonly priorities: readonly number[];
  /** The iteration by which it has had as many products as the first search. */
  readonly deadline: number;
}

class KrylovSchur {
  private V: Block;
  private known: Small;
  private probe: Probe | undefined;
  private firstCost: number | undefined;

  constructor(private readonly search: Search) {
    const { space, settings } = search;
    this.V = space.allocate(Math.min(firstSize(settings), space.rows) + 1);
    this.known = new Small(space.arithmetic, 1, 0);
    search.randomize(this.V.column(0));
  }

  run(): Finding {
    const { search } = this;
    const { count } = search.settings;
    for (;;) {
      const { V, known } = this;
      const room = Math.min(V.cols, known.rows + search.iterationsLeft);
      const Hbar = extend(search, V.slice(0, room), known);
      if (!Hbar?.isFinite()) return { reason: Hbar ? "non-finite" : "breakdown" };

      const size = Hbar.cols;
      const invariant = Hbar.part(size, 0, 1, size).norm() === 0;
      // Half of the room that the wanted values leave goes to the next best.
      const keep = Math.min(Math.floor((V.cols - 1 + count) / 2), V.cols - 3);
      const projection = search.project(Hbar, Math.max(keep, count + 2));
      const settled = size >= count && this.hasSettled(projection);
      const complete = size === search.space.rows || (settled && this.isConfirmed(projection));
      if (complete || search.iterationsLeft <= 0) {
        const pairs = search.ritzPairs(V, projection);
        if (!complete) return { reason: "iteration-limit", pairs };
        return { reason: search.accepts(pairs) ? "converged" : "stagnation", pairs };
      }
      if (settled && this.hasNews(projection)) this.startProbe(projection);
      else if (invariant && size + 1 < V.cols) this.restart(projection, size, true);
      else this.restart(projection, wholePairs(projection.T, keep), invariant);
    }
  }

  private wanted({ T, values }: Projection): Projection["values"] {
    return values.slice(0, wholePairs(T, this.search.settings.count));
  }

  /** The residual that the least of the wanted values may have. */
  private tolerance(projection: Projection): number {
    const { search } = this;
    const { unitRoundoff } = search.space.arithmetic;
    const size = Math.min(...this.wanted(projection).map((value) => search.sizeOf(value)));
    // Undoing a balance can magnify a residual, so then the search gets all the digits that it can.
    return Math.max(search.settings.balanced ? 0 : search.rtol, unitRoundoff) * size;
  }

  /** Whether the wanted Schur vectors span an invariant subspace, to the tolerance. */
  private hasSettled(projection: Projection): boolean {
    const coupling = projection.coupling.resized(1, this.wanted(projection).length);
    return coupling.norm() <= MARGIN * this.tolerance(projection);
  }

  /** Whether the wanted values are better than those that the last probe began with. */
  private hasNews(projection: Projection): boolean {
    const { probe, search } = this;
    if (!probe) return true;
    return projection.values
      .slice(0, search.settings.count)
      .some(
        (value, j) =>
          search.priority(value) > probe.priorities[j] + search.rtol * search.sizeOf(value),
      );
  }

  /** Whether a probe has looked long enough and found nothing better. */
  private isConfirmed(projection: Projection): boolean {
    const { probe, search } = this;
    if (!probe || this.hasNews(projection)) return false;
    const { T, values, coupling } = projection;
    const k = this.wanted(projection).length;
    if (search.iterations >= probe.deadline || k === values.length) return true;
    const gap = search.priority(values[k - 1]) - search.priority(values[k]);
    const residual = coupling.resized(1, wholePairs(T, k + 1)).norm();
    return residual <= Math.max(CLEARANCE * gap, this.tolerance(projection));
  }

  private startProbe(projection: Projection): void {
    const { search } = this;
    const wanted = this.wanted(projection);
    this.firstCost ??= search.iterations;
    this.probe = {
      priorities: wanted.map(search.priority),
      deadline: search.iterations + this.firstCost,
    };
    this.restart(projection, wanted.length, true);
  }

  /** Keeps `k` Schur vectors. If their span counts as invariant, a random vector follows them. */
  private restart({ T, Z, coupling }: Projection, k: number, invariant: boolean): void {
    const { search, V } = this;
    const { space, settings, cycles } = search;
    search.rotate(V, Z.resized(Z.rows, k));
    if (invariant) search.randomize(V.column(k));
    else space.copy(V.column(k), V.column(Z.rows));
    this.known = T.resized(k, k)
      .above(coupling.resized(invariant ? 0 : 1, k))
      .resized(k + 1, k);

    const cols = Math.min(2 * (V.cols - 1), lastSize(settings), space.rows) + 1;
    if (cycles % CYCLES_PER_DOUBLING !== 0 || cols === V.cols) return;
    this.V = space.allocate(cols);
    space.copy(this.V.slice(0, k + 1), V.slice(0, k + 1));
    space.release(V);
  }
}

/**
 * Rayleigh-Ritz on an Arnoldi basis, restarted from the best Schur vectors. One start vector sees only
 * one copy of a multiple eigenvalue. So the values that have converged are locked, and the search is
 * repeated from a new vector until that finds nothing better.
 */
export const krylovSchur: Eigensolver = {
  id: "krylov-schur",
  facts: {
    summary: "Rayleigh-Ritz on an Arnoldi basis, restarted from Schur vectors",
    paper: "Stewart, A Krylov-Schur algorithm for large eigenproblems, 2001",
  },
  takes: ["restart", "skeleton", "muscle", ...SKETCH_OPTIONS],
  basisSize: (settings) => lastSize(settings) + 1,
  search(search): Finding {
    const { count, restart } = search.settings;
    const least = Math.min(count + 4, search.space.rows);
    if (restart === undefined || restart >= least) return new KrylovSchur(search).run();
    throw new InputError(
      `${count} eigenvalues need a restart of at least ${least}, got ${restart}`,
    );
  },
};
