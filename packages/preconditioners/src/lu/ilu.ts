import { type Method, type Preconditioner, papers } from "@orthoblock/core";
import { definePreconditioner } from "../define.js";
import { checkCount, withDefaults } from "../options.js";
import { byJacobiSweeps, bySubstitution } from "./factors.js";
import { withFill } from "./fill-levels.js";
import { factorOnPattern } from "./on-pattern.js";

export interface IluOptions {
  /** The level of fill; 0 by default. */
  readonly level?: number;
  /**
   * Replaces each triangular solve with this many Jacobi sweeps from zero, which run on all threads.
   * Lindquist and others name the method without defining it. By default 0, which substitutes.
   */
  readonly jacobiSweeps?: number;
}

function describe(level: number, jacobiSweeps: number): Method {
  if (jacobiSweeps > 0) {
    const summary = `ILU(${level}) with ${jacobiSweeps} Jacobi sweeps for each triangle`;
    return { id: `ilu${level}-jacobi`, facts: { summary, paper: papers.mixedGmres } };
  }
  const pattern = level === 0 ? "on the pattern of A" : `with fill up to level ${level}`;
  const facts = { summary: `Incomplete LU factorization ${pattern}` };
  return { id: `ilu${level}`, aliases: [`ILU(${level})`], facts };
}

/** ILU(k) without pivoting. A diagonal entry that A does not store is added to the pattern. */
export function iluWith(options: IluOptions = {}): Preconditioner {
  const { level, jacobiSweeps } = withDefaults(options, { level: 0, jacobiSweeps: 0 });
  checkCount("level", level, 0);
  checkCount("jacobiSweeps", jacobiSweeps, 0);
  const method = describe(level, jacobiSweeps);
  return definePreconditioner(method, (space, A) => {
    const factors = factorOnPattern(level === 0 ? A : withFill(A, level), method.id);
    return jacobiSweeps === 0
      ? bySubstitution(space, method.id, factors)
      : byJacobiSweeps(space, method.id, factors, jacobiSweeps);
  });
}

export const ilu0: Preconditioner = iluWith();
export const ilu1: Preconditioner = iluWith({ level: 1 });
export const ilu2: Preconditioner = iluWith({ level: 2 });
export const ilu0Jacobi: Preconditioner = iluWith({ jacobiSweeps: 5 });
