import {
  InputError,
  type Operator,
  oncePerArithmetic,
  type Powers,
  type Space,
} from "@orthoblock/core";
import { kWay, type Partitioner, reverseCuthillMcKee, rowBlocks } from "@orthoblock/sparse";
import type { CycleTask } from "../driver/cycle.js";
import type { Steps } from "../driver/steps.js";
import { copyIn, type LinearSystem } from "../driver/system.js";
import { loadParts, withGhosts } from "./ghosted-matrix.js";
import { type MatrixPowers, plainPowers } from "./matrix-powers.js";

export interface KernelOptions {
  /**
   * `auto`: the back end's own kernel where it has one for this system. `plain`: one product after
   * the other. The others: the papers' kernel with ghost rows, on parts of that ordering.
   */
  readonly powers: "auto" | "plain" | keyof typeof PARTITIONERS;
  /** 4 by default, as in the preconditioners on subdomains. */
  readonly parts: number;
  /** Products after one exchange. By default the step; a wider block takes several exchanges. */
  readonly ghostDepth: number;
  readonly step: number;
}

const USUAL_PARTS: number = 4;
const USUAL_DEPTH: number = 5;

const PARTITIONERS: Readonly<Record<"natural" | "rcm" | "k-way", Partitioner>> = {
  natural: rowBlocks,
  rcm: (A, parts) => ({ ...rowBlocks(A, parts), order: reverseCuthillMcKee(A) }),
  "k-way": kWay,
};

/** A space keeps what it loads, so later solves with the same A must find its parts again. */
const loadedParts: WeakMap<Operator, Map<string, (M?: Operator) => Powers>> = new WeakMap();

function ownPowers(system: LinearSystem, { arithmetic }: Space): Powers | undefined {
  const A = copyIn(system.A, arithmetic);
  const [left, right] = [system.left, system.right].map((M) => M && copyIn(M, arithmetic));
  return left || right ? A.preconditionedPowers?.({ left, right }) : A.powers?.bind(A);
}

/** Makes the kernel for a space. Without one the products come singly. */
function chosenKernel(
  system: LinearSystem,
  options: Partial<KernelOptions>,
): (space: Space) => Powers | undefined {
  const { powers = "auto", parts, ghostDepth, step = USUAL_DEPTH } = options;
  if (powers === "auto" || powers === "plain") {
    if ((parts ?? ghostDepth) !== undefined) {
      throw new InputError("parts and ghostDepth need powers to be natural, rcm or k-way");
    }
    return (space) => (powers === "auto" ? ownPowers(system, space) : undefined);
  }
  const { entries: A, left, right } = system;
  if (!A)
    throw new InputError(`powers ${powers} needs a sparse A in one process; use powers plain`);
  if (left) throw new InputError(`powers ${powers} takes a preconditioner only on the right`);
  const [count, depth] = [parts ?? USUAL_PARTS, ghostDepth ?? step];
  return (space) => {
    const loaded = loadedParts.get(system.A) ?? new Map<string, (M?: Operator) => Powers>();
    const key = [powers, count, depth, space.arithmetic.id].join();
    const kernel =
      loaded.get(key) ??
      loadParts(
        system.spaceOfA?.withArithmetic(space.arithmetic) ?? space,
        withGhosts(A, PARTITIONERS[powers](A, count), depth),
      );
    loadedParts.set(system.A, loaded.set(key, kernel));
    return kernel(right);
  };
}

/** The powers kernel of each cycle of one solve. */
export function kernelFor(
  system: LinearSystem,
  options: Partial<KernelOptions>,
): (task: CycleTask) => MatrixPowers {
  const make = chosenKernel(system, options);
  let kernelIn: ((arithmetic: Space["arithmetic"]) => Powers | undefined) | undefined;
  return ({ space, operator }) => {
    kernelIn ??= oncePerArithmetic(space, make);
    const [kernel, plain] = [kernelIn(space.arithmetic), plainPowers(space, operator.apply)];
    return function* (V, recurrence): Steps {
      // The operator's first product fixes its scale.
      const singly = !kernel ? recurrence.length : operator.scale === undefined ? 1 : 0;
      yield* plain(V.slice(0, V.cols - recurrence.length + singly), recurrence.slice(0, singly));
      if (singly < recurrence.length) kernel?.(V, recurrence.slice(singly), operator.scale);
    };
  };
}
