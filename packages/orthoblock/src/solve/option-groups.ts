// The options of `solve`, in the groups that its methods share.
import type { Muscle, Skeleton } from "@orthoblock/core";
import type { Basis, Iteration, RestartStrategy, SearchBasis } from "@orthoblock/krylov";
import type { SketchFamily } from "@orthoblock/sketches";
import type { MatrixInput, VectorInput } from "../input/matrix.js";
import type { Precision } from "../precisions.js";
import type { CommonOptions } from "../setting.js";
import type { PreconditionerInput, Side } from "./preconditioning.js";

/** What may differ between the solves of one reusable solver. */
export interface RunOptions {
  /** The initial guess, shaped like b; zero by default. */
  readonly x0?: VectorInput | MatrixInput;
  /** The tolerance of the stopping rule; by default 1e-8, and 1e-4 in float32. */
  readonly rtol?: number;
  /** Under either rule, ‖b − Ax‖₂ ≤ atol has converged too; 0 by default. */
  readonly atol?: number;
  /** New basis vectors for each right-hand side, never cycles; 10000 by default. */
  readonly maxIterations?: number;
  /** Called after each iteration. It can end the solve with `state.stop()`. */
  readonly onIteration?: (state: Iteration) => void;
}

/** What every method takes. */
export interface SharedOptions<P extends Precision, Map> extends CommonOptions<P>, RunOptions {
  /** An id, a recipe, M⁻¹ as a matrix or a function, or `{ left, right }`; `none` by default. */
  readonly preconditioner?: PreconditionerInput<Map>;
  /** The matrix that an id or a recipe builds the preconditioner from, in place of A. */
  readonly preconditionerMatrix?: MatrixInput;
  /** `right` by default, so that GMRES minimizes the true residual. */
  readonly side?: Side;
  /** The precision that the preconditioner is stored and applied in; by default the cycle's. */
  readonly preconditionerPrecision?: Precision;
  /** `residual`, the default: ‖r‖ ≤ rtol·‖b‖. `backward-error`: ‖r‖ ≤ rtol·(normOfA·‖x‖ + normOfB). */
  readonly stop?: "residual" | "backward-error";
  /** ‖A‖_F by default, and 0 if A is a function. */
  readonly normOfA?: number;
  /** ‖b‖₂ by default. */
  readonly normOfB?: number;
  /** Cycles in a row without a new least residual that count as stagnation; 3 by default. */
  readonly patience?: number;
  /** The precision of b − Ax, which may be finer than that of x. */
  readonly residualPrecision?: Precision;
  /** The seed of a sketch; 0 by default. */
  readonly seed?: number;
}

/** Of the methods that build a basis, one cycle after the other. */
export interface RestartOptions {
  /** The most iterations in a cycle, for each right-hand side; 30 by default. */
  readonly restart?: number;
  /** `count`, the default, `drop`, `first-drop` or `inner-backward-error`. */
  readonly restartStrategy?: string | RestartStrategy;
  /** The strategy's threshold, in place of its own. */
  readonly restartTolerance?: number;
  /** No limit by default. */
  readonly maxCycles?: number;
  /** So does one cycle that changes the residual by less than this share; 8u by default. */
  readonly stagnationTolerance?: number;
  /** The precision of the cycles, or of each in turn; by default that of x. */
  readonly cyclePrecision?: Precision | readonly Precision[];
  /** Records Paige's measure of each cycle's basis in `cycles`. */
  readonly paigeMeasure?: boolean;
  /** Records each iteration's true residual, backward error and loss of orthogonality in `cycles`. */
  readonly trace?: boolean;
}

/** Of a randomized method, skeleton or muscle. */
export interface SketchedOptions {
  /** For a randomized method, skeleton or muscle; `sparse-sign` by default. */
  readonly sketch?: string | SketchFamily;
  /** Its rows; by default some 8 for each basis vector. */
  readonly sketchSize?: number;
  /** In place of `sketchSize`: the most by which it may change a squared norm, between 0 and 1. */
  readonly epsilon?: number;
  /** The probability that it changes one by more; 0.001 by default. */
  readonly delta?: number;
}

/** Of the methods on an Arnoldi process. */
export interface ArnoldiOptions extends RestartOptions, SketchedOptions {
  /** Orthogonalizes each new vector against the basis; for `gmres`, `bcgs-iro-1s` by default. */
  readonly skeleton?: string | Skeleton;
  /** Normalizes where the skeleton leaves that to a muscle; for `gmres`, `cgs` by default. */
  readonly muscle?: string | Muscle;
  /** Columns of H that wait for their rotations; 1 by default. */
  readonly pipelineDepth?: number;
  /** A cycle ends where orthogonalization leaves less than this share of a vector; 32u by default. */
  readonly breakdownTolerance?: number;
}

/** Of those whose basis implies the next residual. */
export interface GmresOptions extends ArnoldiOptions {
  /** `implicit` takes each cycle's residual from the basis before it, which saves a product. */
  readonly restartResidual?: "explicit" | "implicit";
}

/** Of `fgmres`. */
export interface FlexibleOptions extends GmresOptions {
  /** Preconditions each vector by this many iterations of GMRES; 0 by default. */
  readonly innerIterations?: number;
  /** An inner solve ends sooner if its residual has fallen by this factor. */
  readonly innerRtol?: number;
  /** Inner solves borrow the columns that the cycle has not reached yet. */
  readonly lendWorkspace?: boolean;
}

/** Of `deflated` and `gcro-dr`. */
export interface DeflatedOptions extends ArnoldiOptions {
  /** Harmonic Ritz vectors that a restart keeps; by default a fifth of `restart`, and a third in `gcro-dr`. */
  readonly keptVectors?: number;
}

/** Of the methods that solve for several right-hand sides at once. */
export interface BlockOptions extends ArnoldiOptions {
  /** A direction below this share of the largest is dependent; √u by default. */
  readonly deflationTolerance?: number;
}

/** Of `simpler`. */
export interface SimplerOptions
  extends RestartOptions,
    Pick<ArnoldiOptions, "skeleton" | "muscle"> {
  /** `walker-zhou`, the default, `residual`, the columns of a matrix, or a rule. */
  readonly searchBasis?: string | SearchBasis | MatrixInput;
}

/** Of the methods that make several basis vectors at a time. */
export interface PowersOptions extends RestartOptions {
  /** Basis vectors made at a time: 5 by default in `s-step`. `gmres` makes one. */
  readonly step?: number;
  /** The back end's powers kernel, single products, or ghost rows on parts in this order. */
  readonly powers?: "auto" | "plain" | "natural" | "rcm" | "k-way";
  /** Parts of the kernel with ghost rows; 4 by default. */
  readonly parts?: number;
  /** Products that it makes after one exchange; `step` by default. */
  readonly ghostDepth?: number;
}

/** Of those whose polynomials and step can be chosen. */
export interface PolynomialOptions extends PowersOptions {
  /** The polynomials of a block: `scaled-newton`, the default, `newton`, `chebyshev`, `monomial`, and more. */
  readonly polynomial?: string | Basis;
  /** Whether to shorten the step where the basis is ill conditioned. */
  readonly adaptive?: boolean;
  /** The condition number at which they do; 0.1/√u by default. */
  readonly conditionLimit?: number;
  /** How many Ritz values the basis is made from; `step` or twice that by default. */
  readonly ritzValues?: number;
}

/** Of the s-step methods that orthogonalize against the whole basis. */
export interface SStepOptions extends ArnoldiOptions, PolynomialOptions {
  /** How ΘAV gives H; `implicit` by default. */
  readonly hessenberg?: "implicit" | "explicit" | "transposed";
}

/** Of `rtbgs-gmres`. */
export interface TruncatedOptions extends PolynomialOptions, SketchedOptions {
  /** The latest vectors that a block is projected on at first; 8 by default. */
  readonly truncation?: number;
}
