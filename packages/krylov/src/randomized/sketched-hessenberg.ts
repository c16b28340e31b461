import { type Block, InputError, type Sketched, type Small, sketchOf } from "@orthoblock/core";
import { householderSolver } from "@orthoblock/muscles";
import type { ArnoldiProcess } from "../arnoldi/arnoldi.js";
import type { CycleTask } from "../driver/cycle.js";
import type { Steps } from "../driver/steps.js";
import type { SStepArnoldi } from "../s-step/s-step-arnoldi.js";

/**
 * How a randomized s-step method finds H, with S = ΘV.
 * - `implicit`: from the recurrence of the basis, at no cost in products or reductions.
 * - `explicit`: H = argmin ‖SH − ΘAV‖, from as many products again and one more reduction a block.
 * - `transposed`: H = SᴴΘAV, at the same cost. It is only right while S is orthonormal.
 */
export type HessenbergKind = "implicit" | "explicit" | "transposed";

export function sketchedBy(process: SStepArnoldi, { settings }: CycleTask): Sketched {
  const sketched = process.sketched();
  if (sketched) return sketched;
  throw new InputError(
    `this method needs a randomized skeleton, and ${settings.skeleton.id} is none`,
  );
}

/**
 * The basis of an s-step process, with H found from an explicit sketch of A·V.
 *
 * @see Yan, "Improving stability and performance of s-step Krylov subspace methods with
 *   randomization", 2025, algorithm 9.
 */
export class SketchedHessenberg implements ArnoldiProcess {
  readonly H: Small[] = [];
  private readonly coordinates: (S: Small, p: Small) => Small;

  constructor(
    private readonly task: CycleTask,
    private readonly V: Block,
    private readonly inner: SStepArnoldi,
    kind: Exclude<HessenbergKind, "implicit">,
  ) {
    const solve = householderSolver(task.space);
    this.coordinates = (S, p) => (kind === "explicit" ? solve(S, p, []) : S.adjointTimes(p));
  }

  get start(): Small {
    return this.inner.start;
  }

  get ended(): boolean {
    return this.inner.ended;
  }

  get brokeDown(): boolean {
    return this.inner.brokeDown;
  }

  *advance(): Steps {
    const { task, inner, H } = this;
    yield* inner.advance();
    const { sketch, S } = sketchedBy(inner, task);
    const [from, to] = [H.length, inner.H.length];
    if (from === to) return;
    const images = task.columns("images", to - from);
    yield* task.operator.apply(this.V.slice(from, to), images);
    const P = task.space.reduce(sketchOf(images, sketch))[0].in(S.arithmetic);
    for (let j = from; j < to; j++) {
      // A rejected vector has no sketch, and leaves a zero below the diagonal.
      const h = this.coordinates(
        S.resized(S.rows, Math.min(j + 2, S.cols)),
        P.part(0, j - from, P.rows, 1),
      );
      H.push(h.resized(j + 2, 1).in(this.start.arithmetic));
    }
  }

  close(): void {
    this.inner.close();
  }
}
