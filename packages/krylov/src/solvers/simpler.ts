import {
  corrected,
  InputError,
  inner,
  lookUp,
  orthonormalOf,
  type Process,
  papers,
  Small,
  scaleBy,
  solveUpper,
  unitScale,
} from "@orthoblock/core";
import { bcgsIro2s } from "@orthoblock/skeletons";
import { startProcess } from "../arnoldi/arnoldi.js";
import { noiseIn } from "../arnoldi/least-squares.js";
import { sideBySide } from "../arnoldi/recovery.js";
import { normsOf } from "../driver/columns.js";
import { type Cycle, type CycleResult, noCorrection } from "../driver/cycle.js";
import { restarted } from "../driver/restarted.js";
import type { Solver } from "../driver/solver.js";
import type { Steps } from "../driver/steps.js";
import { type SearchBasis, searchBases, walkerZhou } from "./bases.js";

export interface SimplerOptions {
  /** `walker-zhou` by default. */
  readonly searchBasis: string | SearchBasis;
  /** @deprecated Use `searchBasis`. */
  readonly basis: string | SearchBasis;
}

/** The next column of R, made final at once because the next z depends on it. */
function factorColumn(process: Process, index: number): { r: Small; accepted: boolean } {
  const { coefficients } = process.push(1);
  const { correction, columns } = process.flush();
  return { r: corrected(coefficients, correction), accepted: columns > index };
}

function simplerCycle(basis: SearchBasis): Cycle {
  return function* (task): Steps<CycleResult> {
    const { space, operator, start: residual } = task;
    const { arithmetic } = space;
    const length = Math.min(task.length, basis.size ?? task.length);
    const [Z, V] = [task.columns("directions", length), task.columns("basis", length)];
    const R: Small[] = [];
    const t = new Small(arithmetic, length, 1);
    const [startNorm] = normsOf(space, residual);
    let approximation = noCorrection(task);
    /** The power of two by which the stored residual exceeds the true one. */
    let lift = 1;
    let largestColumn = 0;
    const finish = (fault?: CycleResult["fault"]): CycleResult => ({
      approximation,
      fault,
      basis: V.slice(0, R.length),
    });

    const process = startProcess(space, V, task.settings);
    try {
      for (let j = 0; j < length; j++) {
        const [z, v] = [Z.column(j), V.column(j)];
        basis.next(space, z, { index: j, residual, Z: Z.slice(0, j), V: V.slice(0, j) });
        yield* operator.apply(z, v);
        const { r, accepted } = factorColumn(process, j); // AZ = VR
        // A muscle rejects a first vector that is not finite without a trace in R.
        const size = accepted ? r.norm() : r.norm() + normsOf(space, v)[0];
        if (!Number.isFinite(size)) return finish("non-finite");
        largestColumn = Math.max(largestColumn, r.norm());
        if (!accepted || r.magnitude(j, 0) <= noiseIn(arithmetic) * largestColumn) {
          yield* task.report(approximation);
          return finish("breakdown");
        }
        R.push(r.in(arithmetic));

        // Projecting the running residual, and not the first, is what makes the method stable.
        const [share] = space.reduce(inner(v, residual)); // tⱼ = vᴴr
        space.subtractProduct(residual, v, share); // r ← r − v·tⱼ
        t.place(j, 0, share.scaled(arithmetic.from(1 / lift)));
        const [norm] = normsOf(space, residual);
        approximation = {
          reductions: [norm / lift / startNorm],
          combination: () => ({
            Z: Z.slice(0, j + 1),
            y: solveUpper(sideBySide(arithmetic, j + 1, R.slice(0, j + 1)), t.resized(j + 1, 1)),
          }),
        };
        if (yield* task.report(approximation)) break;
        scaleBy(space, residual, unitScale(arithmetic, norm));
        lift *= unitScale(arithmetic, norm);
      }
      return finish();
    } finally {
      process.close?.();
    }
  };
}

/**
 * GMRES on any basis Z: it factors AZ = VR, and needs no Hessenberg matrix. That is the paper's modular
 * GMRES, and on the two built-in bases simpler GMRES. The backward error of a cycle is about u·κ(Z).
 */
export const simpler: Solver<SimplerOptions> = restarted<SimplerOptions>({
  id: "simpler",
  aliases: ["MOD-GMRES", "modular"],
  facts: {
    summary: "GMRES on a basis of choice, by the QR of its image",
    paper: papers.backwardError,
  },
  takes: ["skeleton", "muscle", "searchBasis", "basis"],
  defaults: { skeleton: bcgsIro2s },
  cycle({ searchBasis = walkerZhou, basis = searchBasis, skeleton, muscle }): Cycle {
    if (orthonormalOf(skeleton, { muscle }) !== "columns") {
      throw new InputError(
        `simpler needs orthonormal columns, which ${skeleton.id}∘${muscle.id} does not give`,
      );
    }
    const chosen = typeof basis === "string" ? lookUp("basis", basis, searchBases) : basis;
    if (typeof chosen?.next === "function") return simplerCycle(chosen);
    throw new InputError("basis must be an id, a dense matrix or an object with a next function");
  },
});
