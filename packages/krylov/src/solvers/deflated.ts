import { type Block, householderQr, papers, type Small } from "@orthoblock/core";
import { Arnoldi } from "../arnoldi/arnoldi.js";
import { solveProjected } from "../arnoldi/project.js";
import { setProduct } from "../driver/columns.js";
import type { Cycle, CycleResult, CycleTask } from "../driver/cycle.js";
import { restarted } from "../driver/restarted.js";
import { ARNOLDI_OPTIONS } from "../driver/settings.js";
import type { Solver } from "../driver/solver.js";
import type { Steps } from "../driver/steps.js";
import { checkKeptVectors, harmonicRitzVectors } from "./harmonic-ritz.js";

export interface DeflatedOptions {
  /** Harmonic Ritz vectors that a restart keeps; a fifth of `restart` by default. */
  readonly keptVectors: number;
}

/** The start of a cycle: A·V[:, :k] = V[:, :k + 1]·known, and the residual is V[:, :k + 1]·coordinates. */
interface DeflatedStart {
  readonly known: Small;
  readonly coordinates: Small;
}

/** Replaces the front of `V` by a basis of the kept vectors and of the residual V·s. */
function deflate(task: CycleTask, V: Block, Hbar: Small, s: Small, count: number): DeflatedStart {
  const m = Hbar.cols;
  const vectors = harmonicRitzVectors(Hbar, Math.min(count, m - 2));
  const k = vectors.cols;
  const P = householderQr(vectors.resized(m + 1, k).beside(s)).Q;
  const front = task.columns("kept vectors", k + 1);
  setProduct(task.space, front, V.slice(0, m + 1), P);
  task.space.copy(V.slice(0, k + 1), front);
  return { known: P.adjointTimes(Hbar.times(P.resized(m, k))), coordinates: P.adjointTimes(s) };
}

function deflatedCycle(keptVectors: number): Cycle {
  function* extend(task: CycleTask, V: Block, start?: DeflatedStart): Steps<CycleResult> {
    const { space, operator, settings } = task;
    const known = start?.known.cols ?? 0;
    const basis = V.slice(0, Math.min(V.cols, known + task.length + 1));
    const arnoldi = new Arnoldi(space, operator.apply, basis, settings, { known: start?.known });
    const options = { known, coordinates: start?.coordinates };
    const result = yield* solveProjected(task, arnoldi, basis, options);
    const { solution } = result;
    if (!solution) return result;
    return {
      ...result,
      resume: (scale) => (next) => {
        const s = solution.residual();
        const Hbar = arnoldi.matrix().resized(s.rows, s.rows - 1);
        return extend(
          next,
          V,
          deflate(next, V, Hbar, s.scaled(s.arithmetic.from(scale)), keptVectors),
        );
      },
    };
  }
  return (task) => {
    const V = task.columns("basis", task.length + 1);
    task.space.copy(V.column(0), task.start);
    return extend(task, V);
  };
}

/**
 * GMRES with deflated restarting. A restart keeps the harmonic Ritz vectors of the eigenvalues nearest
 * to zero, which a plain restart must find again in every cycle. They count towards `restart`. The
 * paper only outlines the method; this is Morgan's GMRES-DR. If the true residual belies an estimate
 * that met the tolerance, the next cycle starts from it, without kept vectors.
 */
export const deflated: Solver<DeflatedOptions> = restarted<DeflatedOptions>({
  id: "deflated",
  aliases: ["GMRES-DR"],
  facts: {
    summary: "GMRES whose restarts keep harmonic Ritz vectors",
    paper: papers.backwardError,
  },
  takes: [...ARNOLDI_OPTIONS, "keptVectors"],
  defaults: { restartResidual: "implicit" },
  cycle({ restart, keptVectors = Math.floor(restart / 5) }): Cycle {
    checkKeptVectors(keptVectors, restart);
    return deflatedCycle(keptVectors);
  },
});
