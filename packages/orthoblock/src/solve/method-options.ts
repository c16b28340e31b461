// Which options go with which method. A test holds this table to what the methods accept.
import type { Basis, SearchBasis, Solver } from "@orthoblock/krylov";
import type { MatrixInput } from "../input/matrix.js";
import type { Precision } from "../precisions.js";
import type { OperatorFunction } from "./function-operator.js";
import type * as Of from "./option-groups.js";

type ShortOptions = Pick<Of.RestartOptions, "trace">;
type RandomizedOptions = Omit<Of.ArnoldiOptions, "skeleton">;
type RandomizedBlockOptions = Omit<Of.BlockOptions, "skeleton">;

/** What each method takes besides the shared options; `unknown` for one that takes no more. */
interface OwnOptions {
  auto: Of.GmresOptions;
  direct: Of.RestartOptions;
  gmres: Of.GmresOptions;
  fgmres: Of.FlexibleOptions;
  mixed: Of.GmresOptions;
  refinement: Of.ArnoldiOptions;
  lean: Of.RestartOptions & Pick<Of.ArnoldiOptions, "breakdownTolerance">;
  simpler: Of.SimplerOptions;
  deflated: Of.DeflatedOptions;
  "gcro-dr": Of.DeflatedOptions;
  "block-gmres": Of.BlockOptions;
  fom: Of.GmresOptions;
  "block-fom": Of.BlockOptions;
  "rgs-gmres": RandomizedOptions;
  "block-rgs-gmres": RandomizedBlockOptions;
  "rgs-fom": RandomizedOptions;
  "block-rgs-fom": RandomizedBlockOptions;
  "rhqr-gmres": RandomizedOptions;
  "block-rhqr-gmres": RandomizedBlockOptions;
  "rhqr-fom": RandomizedOptions;
  "block-rhqr-fom": RandomizedBlockOptions;
  "s-step": Of.SStepOptions;
  "s-step-fom": Of.SStepOptions;
  "ca-gmres": Of.SStepOptions;
  "newton-gmres": Of.PowersOptions & Pick<Of.ArnoldiOptions, "muscle">;
  "bcgsi2-gmres": Omit<Of.SStepOptions, "skeleton">;
  "rbgs-gmres": Of.SStepOptions;
  "rbgs-fom": Of.SStepOptions;
  "rtbgs-gmres": Of.TruncatedOptions;
  cg: ShortOptions;
  minres: ShortOptions;
  bicgstab: ShortOptions;
}

/** The id of a built-in method of `solve`. */
export type SolveMethod = keyof OwnOptions;

/** The methods whose `reason` may also be `Indefinite`. */
export type HermitianMethod = "cg" | "minres";

/**
 * The options of `solve` as a union by `method`, each with only what that method takes.
 *
 * @example
 * const options: SolveOptionsFor<"s-step"> = { method: "s-step", step: 10, polynomial: "chebyshev" };
 */
export type SolveOptionsFor<
  M extends SolveMethod = SolveMethod,
  P extends Precision = Precision,
  Map = OperatorFunction,
> = M extends SolveMethod
  ? (M extends "auto" ? { readonly method?: M } : { readonly method: M }) &
      Of.SharedOptions<P, Map> &
      OwnOptions[M]
  : never;

/**
 * The options of all methods together, for a method that is known only at run time. It then refuses
 * those that it does not take.
 */
export interface SolveOptions<P extends Precision = Precision, Map = OperatorFunction>
  extends Of.SharedOptions<P, Map>,
    Of.FlexibleOptions,
    Of.DeflatedOptions,
    Of.BlockOptions,
    Of.SimplerOptions,
    Of.SStepOptions,
    Of.TruncatedOptions {
  /** `auto` by default. */
  readonly method?: string | Solver;
  /** @deprecated Use `polynomial` for an s-step method, and `searchBasis` for `simpler`. */
  readonly basis?: string | Basis | SearchBasis | MatrixInput;
}
