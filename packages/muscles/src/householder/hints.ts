import {
  type Block,
  type Factorization,
  gram,
  InputError,
  type Small,
  type Space,
} from "@orthoblock/core";
import { type BasisKernel, basisKernelResult, kernelFromGram } from "./basis-kernel.js";
import { accepting, type ImplicitFactorization } from "./implicit-q.js";
import { kernelFromLu, type ModifiedLu, modifiedLu } from "./modified-lu.js";

/** @internal */
export interface KernelOptions {
  /**
   * Where T comes from. From U, the usual default, it is free, and the error of an unstable method shows
   * as lost orthogonality. From Y it costs a reduction, and that error shows in the residual.
   */
  readonly kernelFrom?: "U" | "Y";
}

/** What is known of a block X: the R of its QR factorization, and its top square. */
export interface Hints extends Factorization {
  readonly top: Small;
}

export function checkKernelOptions({ kernelFrom = "U" }: KernelOptions): void {
  if (kernelFrom === "U" || kernelFrom === "Y") return;
  throw new InputError(`kernelFrom must be "U" or "Y", got ${kernelFrom}`);
}

/** Adds the kernel to Householder vectors `Y` that continue the L of `lu`. */
export function withKernel(
  space: Space,
  Y: Block,
  lu: ModifiedLu,
  R: Small,
  { kernelFrom }: KernelOptions,
): ImplicitFactorization<BasisKernel> {
  const { cols } = lu.U;
  const T =
    kernelFrom === "Y"
      ? kernelFromGram(...space.reduce(gram(Y.slice(0, cols))))
      : kernelFromLu(lu, R.resized(cols, cols));
  let accepted = 0; // A zero pivot shows as a column of T that is not finite.
  while (accepted < cols && T.part(0, accepted, accepted + 1, 1).isFinite()) accepted++;
  return basisKernelResult(space, Y, { Y1: lu.L, T, S: lu.S, R }, accepted);
}

/**
 * Overwrites `X` with its Householder vectors, given its R. Householder QR with hints (Algorithm 2 of
 * Ballard et al.) and the modified LU factorization of X − R (Algorithm 11) are this one computation;
 * the τ of the former is the diagonal of T. It is stable only if X is well conditioned.
 */
export function householderWithHints(
  space: Space,
  X: Block,
  { R, accepted, top }: Hints,
  options: KernelOptions = {},
): ImplicitFactorization<BasisKernel> {
  checkKernelOptions(options);
  if ([R, top].some(({ rows, cols }) => rows !== X.cols || cols !== X.cols)) {
    throw new InputError(`the hints R and top must be ${X.cols}×${X.cols} for this block`);
  }
  const lu = modifiedLu(top.resized(X.cols, accepted), R);
  const Y = X.slice(0, accepted);
  space.solveRight(Y, lu.U); // Y = XU⁻¹ holds only below the top square.
  space.setRows(Y, 0, lu.L);
  return withKernel(space, X, lu, R, options);
}

/** Given X = Q₁R₁ and a factorization Q₁ = QR₂, that of X. */
export function following<Second extends Factorization>(first: Small, second: Second): Second {
  return { ...second, ...accepting(second.R.times(first), second.accepted) };
}
