import { InputError, lookUp } from "@orthoblock/core";
import type { Iteration } from "@orthoblock/krylov";
import type { MatrixInput } from "../input/matrix.js";
import { checkCount, checkKeys, checkTolerance, checkType } from "../input/options.js";
import type { Precision } from "../precisions.js";
import { COMMON_KEYS, type CommonOptions } from "../setting.js";
import type { MatrixFree } from "./operators.js";

export type LstsqMethod = "auto" | "qr" | "lsmr" | "lsqr";

export interface LstsqOptions<P extends Precision = Precision> extends CommonOptions<P> {
  /**
   * `qr` factors the dense matrix. `lsmr` and `lsqr` iterate, and need only products with A. `auto`,
   * the default, iterates on a large sparse A and on one that is given by functions.
   */
  readonly method?: LstsqMethod;
  /** Minimizes ‖b − Ax‖² + damping²·‖x‖². */
  readonly damping?: number;
  /**
   * For `qr`. Singular values of A below this share of the largest count as zero. By default the
   * columns are first scaled to equal norm, so that their units play no part, and the share is
   * max(m, n)·ε but at most √ε.
   */
  readonly rcond?: number;
  /** An iteration has converged once ‖Aᴴr‖ ≤ rtol·‖Aᴴb‖. By default 1e-8, or 1e-4 in float32. */
  readonly rtol?: number;
  readonly maxIterations?: number;
  /**
   * A square N for which A·N is well conditioned, or `column-norms`, which makes its columns equally
   * long. Of many solutions, x is then the one with the shortest N⁻¹x.
   */
  readonly preconditioner?: "none" | "column-norms" | MatrixInput | MatrixFree;
  /** Called after each iteration with the estimate of ‖Aᴴr‖/‖Aᴴb‖. */
  readonly onIteration?: (state: Iteration) => void;
}

const METHODS: readonly LstsqMethod[] = ["auto", "qr", "lsmr", "lsqr"];
const ITERATION_KEYS = ["rtol", "maxIterations", "preconditioner", "onIteration"] as const;
const KEYS: readonly string[] = [...COMMON_KEYS, ...ITERATION_KEYS, "method", "damping", "rcond"];

function checkId(kind: string, id: string, known: readonly string[]): void {
  lookUp(
    kind,
    id,
    known.map((id) => ({ id })),
  );
}

export function checkOptions(options: LstsqOptions): void {
  checkKeys(options, KEYS);
  const { method = "auto", preconditioner } = options;
  checkId("method", method, METHODS);
  if (typeof preconditioner === "string")
    checkId("preconditioner", preconditioner, ["none", "column-norms"]);
  for (const key of ["rcond", "rtol", "damping"] as const) checkTolerance(key, options[key]);
  checkCount("maxIterations", options.maxIterations, 0);
  checkType("onIteration", options.onIteration, "function");
  const foreign = method === "qr" ? ITERATION_KEYS : method === "auto" ? [] : (["rcond"] as const);
  const stray = foreign.find((key) => options[key] !== undefined);
  if (stray) throw new InputError(`the method ${method} does not take ${stray}`);
}
