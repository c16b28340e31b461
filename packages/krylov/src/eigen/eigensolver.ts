import type { Method, Operator, Space } from "@orthoblock/core";
import { blamingRestart } from "../driver/basis-memory.js";
import type { Reason } from "../judge/judge.js";
import { type EigenSettings, type RitzPairs, Search } from "./search.js";

/** How a search ended, with its last pairs. There are none if its first cycle failed. */
export interface Finding {
  readonly reason: Exclude<Reason, "stopped">;
  readonly pairs?: RitzPairs;
  /** The methods that ran, if the solver chose among others. */
  readonly method?: string;
}

/** A way to find a few eigenpairs of a large matrix. */
export interface Eigensolver extends Method {
  /** The settings that it reads besides the common ones. */
  readonly takes: readonly string[];
  /** The most basis vectors that it uses, and so what a sketch must embed. */
  basisSize(settings: EigenSettings): number;
  search(search: Search): Finding;
}

export interface EigenOutcome extends Finding {
  /** Products with A, besides those for true residuals. */
  readonly iterations: number;
  readonly cycles: number;
}

/** Runs an eigensolver. The vectors, and its workspace, are valid until the space is closed. */
export function findEigenpairs(
  space: Space,
  A: Operator,
  solver: Eigensolver,
  settings: EigenSettings,
): EigenOutcome {
  if (settings.count === 0) return { reason: "converged", iterations: 0, cycles: 0 };
  const search = new Search(space, A, settings);
  try {
    return { ...solver.search(search), iterations: search.iterations, cycles: search.cycles };
  } catch (error) {
    throw blamingRestart(error, settings.restart);
  }
}
