import {
  type Block,
  type Factorization,
  InputError,
  type Method,
  type Muscle,
  type Muscles,
  type Process,
  type Progress,
  type Pushed,
  type Skeleton,
  type Sketched,
  Small,
  type Space,
} from "@orthoblock/core";
import {
  divideBySketch,
  type SketchedFactorization,
  sketchAndDivide,
} from "../divide-by-sketch.js";
import { rCholQr } from "../sketched-chol-qr.js";
import { columnsOf, type Precisions, Sketcher, sketchOrthonormal } from "../sketcher.js";
import { type ProjectionOptions, SketchedBasis } from "./sketched-basis.js";

export interface RbgsOptions extends ProjectionOptions, Precisions {
  /**
   * How the remainder Q′ = X − QC is factored: by the muscle, which is the default, or by sketched
   * Cholesky QR, from a fresh sketch ΘQ′ or from the implicit one, P − SC.
   */
  readonly remainder?: "muscle" | "fresh" | "implicit";
  /**
   * When the new columns are sketched: never, by default, since the factorization gives their
   * sketch; at once; or postponed to the reduction of the next block.
   */
  readonly resketch?: "never" | "at-once" | "postponed";
  /** Sketches the remainder, and projects it a second time. */
  readonly reproject?: boolean;
}

/** Runs the muscle in the precision of the sketches. */
function factorFinely({ space, sums }: Sketcher, W: Block, muscle: Muscle): Factorization {
  if (sums === W.arithmetic) return muscle.factor(space, W);
  const fine = space.withArithmetic(sums);
  const copy = fine.allocate(W.cols);
  try {
    fine.copy(copy, W);
    const result = muscle.factor(fine, copy);
    fine.copy(W, copy);
    return { ...result, R: result.R.in(W.arithmetic) };
  } finally {
    fine.release(copy);
  }
}

/** Algorithm 2 of Balabanov and Grigori, Randomized block Gram-Schmidt process, 2021. */
class Rbgs implements Process {
  private readonly sketcher: Sketcher;
  private readonly finished: SketchedBasis;
  /** Columns at the end of the basis whose sketch is postponed. */
  private waiting: number = 0;

  constructor(
    space: Space,
    private readonly basis: Block,
    private readonly muscles: Muscles,
    private readonly options: RbgsOptions,
  ) {
    this.sketcher = new Sketcher(space, basis, options);
    this.finished = new SketchedBasis(this.sketcher, basis, options);
  }

  push(width: number): Pushed {
    const { basis, sketcher, finished, options } = this;
    const k = finished.columns;
    const X = basis.slice(k, k + width);
    let C = new Small(X.arithmetic, 0, width);
    let implicit: (() => Small) | undefined;
    if (k > 0) {
      const P = this.sketchWithWaiting(k, width); // P = ΘX
      C = finished.project(X, P); // Q′ = X − QC
      if (options.reproject) C = C.plus(finished.project(X, sketcher.of(X)));
      if (options.remainder === "implicit") implicit = () => finished.implicitSketch(P, C);
    }
    const muscle = this.muscleFor(k);
    const { R, accepted } = finished.append(
      muscle
        ? this.byMuscle(X, muscle)
        : divideBySketch(sketcher, X, implicit?.() ?? sketcher.of(X)),
    );
    if (options.resketch === "at-once") finished.replace(k, sketcher.of(X.slice(0, accepted)));
    if (options.resketch === "postponed") this.waiting = accepted;
    return { coefficients: C.above(R), ...this.flush() };
  }

  flush(): Progress {
    return { columns: this.finished.columns, final: this.finished.columns };
  }

  /** Where the last block's sketch is postponed, the one from its factorization stands in. */
  sketched(): Sketched {
    return this.finished.sketched();
  }

  private sketchWithWaiting(k: number, width: number): Small {
    const { waiting } = this;
    const both = this.sketcher.of(this.basis.slice(k - waiting, k + width));
    this.finished.replace(k - waiting, columnsOf(both, 0, waiting));
    return columnsOf(both, waiting);
  }

  private muscleFor(k: number): Muscle | undefined {
    const { muscle, firstMuscle } = this.muscles;
    if (k === 0 && firstMuscle) return firstMuscle;
    return (this.options.remainder ?? "muscle") === "muscle" ? muscle : undefined;
  }

  /** A muscle that does not make ΘQ orthonormal is the first step of the paper's Algorithm 6. */
  private byMuscle(W: Block, muscle: Muscle): SketchedFactorization {
    const { sketcher } = this;
    // The same numbers as below, without a copy of W in the finer precision.
    if (muscle === rCholQr && sketcher.small === sketcher.sums)
      return divideBySketch(sketcher, W, sketcher.of(W));
    const { R, accepted, sketched } = factorFinely(sketcher, W, muscle);
    const done = muscle.orthonormal === "sketch" && sketched?.sketch === sketcher.sketch;
    return done ? { R, accepted, sketched } : sketchAndDivide(sketcher, W, { R, accepted });
  }
}

/**
 * Randomized block Gram-Schmidt with any choice of its parts.
 *
 * @example
 * const sweeps = rbgsWith({ id: "rbgs-2-sweeps" }, { solver: richardsonSolver(2), sketches: doubled });
 */
export function rbgsWith(method: Method, options: RbgsOptions = {}): Skeleton {
  const { truncation } = options;
  if (truncation !== undefined && !(Number.isInteger(truncation) && truncation >= 1)) {
    throw new InputError(`truncation must be a whole number of at least 1, got ${truncation}`);
  }
  return {
    ...method,
    ...sketchOrthonormal,
    ...(truncation !== undefined && { orthonormal: "none" }),
    start: (space, basis, muscles) => new Rbgs(space, basis, muscles, options),
  };
}
