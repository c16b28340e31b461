import { InputError } from "@orthoblock/core";
import { kWay, type Partitioner, reverseCuthillMcKee, rowBlocks } from "@orthoblock/sparse";
import type { CycleTask } from "../driver/cycle.js";
import type { Steps } from "../driver/steps.js";
import type { LinearSystem } from "../driver/system.js";
import { type GhostedMatrix, ghostPowers, withGhosts } from "./ghost-powers.js";
import { type MatrixPowers, plainPowers } from "./matrix-powers.js";

/** `plain`, or the communication-avoiding kernel on row blocks of this ordering. */
export type Powers = "plain" | "natural" | "rcm" | "k-way";

export interface KernelOptions {
  readonly powers: Powers;
  /** By default each has about half a million entries of A, which fits a last-level cache. */
  readonly parts: number;
  /** Products after one exchange. By default the step; a wider block takes several exchanges. */
  readonly ghostDepth: number;
  readonly step: number;
}

const PART_ENTRIES: number = 2 ** 19;
const USUAL_DEPTH: number = 5;

const PARTITIONERS: Readonly<Record<Exclude<Powers, "plain">, Partitioner>> = {
  natural: rowBlocks,
  rcm: (A, parts) => ({ ...rowBlocks(A, parts), order: reverseCuthillMcKee(A) }),
  "k-way": kWay,
};

function ghostedMatrix(
  { entries, left, right }: LinearSystem,
  options: Partial<KernelOptions>,
): GhostedMatrix | undefined {
  const { powers = "plain", parts, ghostDepth, step = USUAL_DEPTH } = options;
  if (powers === "plain") {
    if (parts === undefined && ghostDepth === undefined) return undefined;
    throw new InputError("parts and ghostDepth need powers to be natural, rcm or k-way");
  }
  if (!entries || left || right) {
    throw new InputError(
      `powers ${powers} needs a sparse A and no preconditioner; use powers plain`,
    );
  }
  const count = parts ?? Math.max(1, Math.ceil(entries.indices.length / PART_ENTRIES));
  return withGhosts(entries, PARTITIONERS[powers](entries, count), ghostDepth ?? step);
}

/** The powers kernel of each cycle of one solve. */
export function kernelFor(
  system: LinearSystem,
  options: Partial<KernelOptions>,
): (task: CycleTask) => MatrixPowers {
  let ghosted: GhostedMatrix | undefined;
  return ({ space, operator }) => {
    ghosted ??= ghostedMatrix(system, options);
    const plain = plainPowers(space, operator.apply);
    return function* (V, recurrence): Steps {
      // The operator's first product fixes its scale.
      if (!ghosted || operator.scale === undefined) yield* plain(V, recurrence);
      else ghostPowers(space, ghosted, operator.scale, V, recurrence);
    };
  };
}
