import { InputError, lookUp, type Muscle, type Skeleton } from "@orthoblock/core";
import {
  type EigenSettings,
  type Eigensolver,
  eigensolvers,
  type SketchSettings,
  targets,
} from "@orthoblock/krylov";
import { tsqrThenRCholQr } from "@orthoblock/muscles";
import { rBcgs2 } from "@orthoblock/skeletons";
import { checkCount, checkKeys, checkTolerance, choose } from "../input/options.js";
import { asksForSketch, drawOptionsOf, type SketchOptions } from "../input/sketch.js";
import { methods } from "../methods.js";
import type { Precision } from "../precisions.js";
import { COMMON_KEYS, type CommonOptions } from "../setting.js";

export type Which =
  "largest-modulus" | "smallest-modulus" | "largest-real" | "smallest-real" | "largest-imaginary";

/** With any of the sketch's options only the sketch of the basis is orthonormal. */
export interface EigsOptions<P extends Precision = Precision>
  extends CommonOptions<P>,
    SketchOptions {
  /** How many eigenpairs; 6 by default, or all of a smaller matrix. */
  readonly count?: number;
  /** `largest-modulus` by default. */
  readonly which?: Which;
  /** `auto`, the default, `krylov-schur`, `rayleigh-ritz`, `subspace-iteration` or `dense`. */
  readonly method?: string | Eigensolver;
  /** The residual that counts as converged; about 1e-10 in float64 and 4e-4 in float32 by default. */
  readonly rtol?: number;
  /** The most products with A, besides those for true residuals and the first look at A; 10000 by default. */
  readonly maxIterations?: number;
  /** Basis vectors in a cycle. */
  readonly restart?: number;
  /** Vectors that `rayleigh-ritz` and `subspace-iteration` restart from. */
  readonly blockSize?: number;
  /** `bcgs-iro` by default, and `rbcgs2` with a sketch. */
  readonly skeleton?: string | Skeleton;
  readonly muscle?: string | Muscle;
  /** Of the start vectors and the sketch; 0 by default. */
  readonly seed?: number;
  /** The order of A. A function needs it. */
  readonly rows?: number;
  /** Set to `complex` if A is a function on complex vectors. */
  readonly field?: "real" | "complex";
}

const OF_SOME_METHODS = [
  "restart",
  "blockSize",
  "skeleton",
  "muscle",
  "sketch",
  "sketchSize",
  "epsilon",
  "delta",
] as const satisfies string[];
const KEYS: readonly string[] = [
  ...COMMON_KEYS,
  ...["count", "which", "method", "rtol", "maxIterations", "seed", "rows", "field"],
  ...OF_SOME_METHODS,
];
const USUAL_COUNT: number = 6;

function checkNumbers(options: EigsOptions): void {
  for (const name of ["count", "maxIterations", "restart", "blockSize"] as const) {
    checkCount(name, options[name], 1);
  }
  checkCount("rows", options.rows, 0);
  checkTolerance("rtol", options.rtol);
}

/** The method that the options name, and its settings as a function of the order of A. */
export function eigensolverOf(
  options: EigsOptions,
): [Eigensolver, (rows: number) => EigenSettings & SketchSettings] {
  checkKeys(options, KEYS);
  checkNumbers(options);
  const solver = choose("eigensolver", options.method ?? eigensolvers[0], eigensolvers, "search");
  const refused = OF_SOME_METHODS.find(
    (name) => options[name] !== undefined && !solver.takes.includes(name),
  );
  if (refused) throw new InputError(`${solver.id} does not take ${refused}`);

  const { rtol, maxIterations = 10_000, restart, blockSize, seed = 0 } = options;
  const which = lookUp("which", options.which ?? targets[0].id, targets);
  const draw = drawOptionsOf(options);
  const { family: sketch, size: sketchSize, epsilon, delta } = draw;
  const { skeleton: skeletonChoice = asksForSketch(draw) ? rBcgs2 : undefined } = options;
  const skeleton =
    skeletonChoice === undefined
      ? undefined
      : choose("skeleton", skeletonChoice, methods.skeletons, "start");
  const { muscle: muscleChoice = skeleton?.defaultSketch ? tsqrThenRCholQr : undefined } = options;
  const muscle =
    muscleChoice === undefined
      ? undefined
      : choose("muscle", muscleChoice, methods.muscles, "factor");
  const settings = {
    which,
    rtol,
    maxIterations,
    restart,
    blockSize,
    skeleton,
    muscle,
    sketch,
    sketchSize,
    epsilon,
    delta,
    seed,
  };
  return [
    solver,
    (rows) => {
      const { count = Math.min(USUAL_COUNT, rows) } = options;
      if (count <= rows) return { ...settings, count };
      throw new InputError(`count must be at most ${rows}, the order of A, got ${count}`);
    },
  ];
}
