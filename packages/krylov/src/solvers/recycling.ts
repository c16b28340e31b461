import {
  addProduct,
  type Block,
  householderQr,
  inner,
  Small,
  scaleBy,
  solveUpper,
} from "@orthoblock/core";
import { houseQr } from "@orthoblock/muscles";
import { Arnoldi } from "../arnoldi/arnoldi.js";
import { noiseIn } from "../arnoldi/least-squares.js";
import { solveProjected } from "../arnoldi/project.js";
import type { Combination } from "../driver/approximation.js";
import { normsOf, setProduct } from "../driver/columns.js";
import type { Cycle, CycleResult, CycleTask } from "../driver/cycle.js";
import { restarted } from "../driver/restarted.js";
import { ARNOLDI_OPTIONS } from "../driver/settings.js";
import type { Solver } from "../driver/solver.js";
import type { Steps } from "../driver/steps.js";
import type { DeflatedOptions } from "./deflated.js";
import { checkKeptVectors, harmonicRitzVectors } from "./harmonic-ritz.js";

/** How many columns of a workspace's block are recycled vectors. It is forgotten with the block. */
const recycledCounts: WeakMap<object, number> = new WeakMap();

/** Whether a triangle can be inverted without turning rounding errors into directions. */
function isRegular(R: Small): boolean {
  const least = noiseIn(R.arithmetic) * R.norm();
  for (let j = 0; j < R.cols; j++) if (!(R.magnitude(j, j) > least)) return false;
  return true;
}

/** Vectors U that outlive the solve, and their orthonormal images C = A·U. */
class Subspace {
  private readonly vectors: Block;
  private readonly images: Block;

  constructor(
    private readonly task: CycleTask,
    room: number,
  ) {
    this.vectors = task.columns("recycled vectors", room);
    this.images = task.columns("kept vectors", room);
  }

  get count(): number {
    return recycledCounts.get(this.vectors.storage) ?? 0;
  }

  set count(count: number) {
    recycledCounts.set(this.vectors.storage, count);
  }

  get U(): Block {
    return this.vectors.slice(0, this.count);
  }

  get C(): Block {
    return this.images.slice(0, this.count);
  }

  /** Makes the images anew, since the operator may have changed. */
  *adapt(): Steps {
    const { U, C, count, task } = this;
    if (count === 0) return;
    this.count = 0; // In case a product throws.
    for (let j = 0; j < count; j++) yield* task.operator.apply(U.column(j), C.column(j));
    const { R, accepted } = houseQr.factor(task.space, C);
    if (accepted < count || !isRegular(R)) return;
    task.space.solveRight(U, R);
    this.count = count;
  }

  /** Writes [C v] to the front of `V`, and returns the coordinates of the task's residual in it. */
  begin(V: Block): Small {
    const { space, start } = this.task;
    const { C, count } = this;
    const [one, v] = [Small.identity(V.arithmetic, 1), V.column(count)];
    space.copy(v, start);
    if (count === 0) return one;
    space.copy(V.slice(0, count), C);
    const [first, second] = [0, 1].map(() => {
      const [along] = space.reduce(inner(C, v));
      space.subtractProduct(v, C, along);
      return along;
    });
    const [rest] = normsOf(space, v);
    if (!(rest > noiseIn(V.arithmetic) * first.norm())) {
      // No direction is left to start a Krylov space from.
      this.count = 0;
      return this.begin(V);
    }
    scaleBy(space, v, 1 / rest);
    return first.plus(second).above(one.scaled(V.arithmetic.from(rest)));
  }

  /** Y ← [U·toU, V's other columns]·y */
  combine(Y: Block, V: Block, toU: Small, y: Small): void {
    const { U, count, task } = this;
    setProduct(task.space, Y, V.slice(count, y.rows), y.part(count, 0, y.rows - count, y.cols));
    if (count > 0) addProduct(task.space, Y, U, toU.times(y.resized(count, y.cols)));
  }

  /** Replaces it with harmonic Ritz vectors of S, the search space of `combine`. A·S = V·H̄. */
  renew(V: Block, toU: Small, Hbar: Small, wanted: number): void {
    const { space } = this.task;
    const overlap = Small.identity(Hbar.arithmetic, Hbar.rows, Hbar.cols);
    const basis = V.slice(0, Hbar.rows);
    if (this.count > 0)
      overlap.place(0, 0, space.reduce(inner(basis, this.U))[0].in(toU.arithmetic).times(toU));
    const P = harmonicRitzVectors(Hbar, Math.min(wanted, Hbar.cols), overlap);
    if (P.cols === 0) return;
    const { Q, R } = householderQr(Hbar.times(P));
    if (!isRegular(R)) return;
    const fresh = this.images.slice(0, P.cols);
    this.combine(fresh, V, toU, P.times(solveUpper(R, Small.identity(R.arithmetic, R.rows))));
    this.count = P.cols;
    space.copy(this.U, fresh);
    setProduct(space, fresh, basis, Q);
  }
}

function recyclingCycle(keptVectors: number): Cycle {
  let isAdapted = false;
  return function* (task): Steps<CycleResult> {
    const { space, operator, settings } = task;
    const whole = task.columns("basis", Math.min(settings.restart, space.rows) + 1);
    // A conjugate pair may add one.
    const subspace = new Subspace(task, keptVectors + 1);
    if (!isAdapted) yield* subspace.adapt();
    isAdapted = true;
    const coordinates = subspace.begin(whole);
    const known = subspace.count;
    const V = whole.slice(0, Math.min(whole.cols, known + task.length + 1));
    // To the process, C is its own image. Its coefficients of C are then those of U.
    const identity = known > 0 ? Small.identity(V.arithmetic, known + 1, known) : undefined;
    const arnoldi = new Arnoldi(space, operator.apply, V, settings, { known: identity });
    const toU = (): Small =>
      solveUpper(
        arnoldi.start.resized(known, known),
        Small.identity(arnoldi.start.arithmetic, known),
      );
    const combine = (y: Small): Combination => {
      const Z = task.columns("correction", 1);
      subspace.combine(Z, V, toU(), y);
      return { Z, y: Small.identity(V.arithmetic, 1) };
    };
    const result = yield* solveProjected(task, arnoldi, V, { known, coordinates, combine });
    if (result.fault || !result.solution) {
      if (!result.solution) subspace.count = 0;
      return result;
    }
    const combination = result.approximation.combination();
    const steps = result.solution.y().rows;
    const wanted = Math.min(keptVectors, whole.cols - 3);
    subspace.renew(V, toU(), arnoldi.matrix().resized(steps + 1, steps), wanted);
    return {
      ...result,
      approximation: { ...result.approximation, combination: () => combination },
    };
  };
}

/**
 * GMRES that deflates as `deflated` does, and keeps its harmonic Ritz vectors in the workspace. Later
 * solves there start with them, also with another matrix, at one product for each vector.
 */
export const gcroDr: Solver<DeflatedOptions> = restarted<DeflatedOptions>({
  id: "gcro-dr",
  aliases: ["recycling"],
  facts: {
    summary: "GMRES that recycles harmonic Ritz vectors from one solve to the next",
    paper:
      "Parks, de Sturler, Mackey, Johnson and Maiti, Recycling Krylov subspaces for sequences of " +
      "linear systems, 2006",
  },
  takes: [...ARNOLDI_OPTIONS, "keptVectors"],
  cycle({ restart, keptVectors = Math.floor(restart / 3) }): Cycle {
    checkKeptVectors(keptVectors, restart);
    return recyclingCycle(keptVectors);
  },
});
