import { type Block, householderQr, InputError, papers, Small, solveUpper } from "@orthoblock/core";
import { Arnoldi } from "../arnoldi/arnoldi.js";
import { solveProjected } from "../arnoldi/project.js";
import { setProduct } from "../driver/columns.js";
import type { Cycle, CycleResult, CycleTask } from "../driver/cycle.js";
import { restarted } from "../driver/restarted.js";
import { ARNOLDI_OPTIONS } from "../driver/settings.js";
import type { Solver } from "../driver/solver.js";
import type { Steps } from "../driver/steps.js";
import { eigen } from "../eigen/index.js";

export interface DeflatedOptions {
  /** Harmonic Ritz vectors that a restart keeps; a fifth of `restart` by default. */
  readonly keptVectors: number;
}

/**
 * The coordinates of the `count` harmonic Ritz vectors whose values are nearest to zero, for an
 * (m + 1)×m matrix H̄. A conjugate pair of a real matrix is kept whole, as its two parts.
 */
function harmonicRitzVectors(Hbar: Small, count: number): Small {
  const { arithmetic, cols: m } = Hbar;
  const none = new Small(arithmetic, m, 0);
  if (count <= 0) return none;
  const [H, h] = [Hbar.resized(m, m), Hbar.part(m, 0, 1, m)];
  const { Q, R } = householderQr(H.adjoint());
  const shifted = H.plus(solveUpper(R, Q.adjointTimes(h.adjoint())).times(h)); // H + H⁻ᴴhᴴh
  if (!shifted.isFinite()) return none;

  const { values, vectors } = eigen(shifted);
  const nearestFirst = values
    .map(({ re, im }, at) => {
      const width = arithmetic.field === "complex" ? 1 : 1 + Math.sign(im);
      return { at, width, modulus: Math.hypot(re, im) };
    })
    .sort((a, b) => a.modulus - b.modulus);
  return nearestFirst.reduce(
    (kept, { at, width }) =>
      kept.cols < count ? kept.beside(vectors.part(0, at, m, width)) : kept,
    none,
  );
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
    if (keptVectors === 0 || keptVectors + 2 <= restart) return deflatedCycle(keptVectors);
    throw new InputError(
      `keeping ${keptVectors} vectors needs a restart of at least ${keptVectors + 2}, got ${restart}`,
    );
  },
});
