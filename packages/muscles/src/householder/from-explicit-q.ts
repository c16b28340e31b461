// Reflectors for the muscles that give only an explicit Q.
import {
  type Block,
  factorByGram,
  gram,
  type Muscle,
  rowsOf,
  Small,
  type Space,
  solveUpper,
  solveUpperAdjoint,
} from "@orthoblock/core";
import { type BasisKernel, basisKernelResult } from "./basis-kernel.js";
import { following, type Hints, householderWithHints, type KernelOptions } from "./hints.js";
import {
  accepting,
  checkTall,
  type ImplicitFactor,
  type ImplicitFactorization,
  type ImplicitMuscle,
} from "./implicit-q.js";
import { modifiedLu, overUpper } from "./modified-lu.js";

/**
 * Runs the muscle, and fetches the top square of its Q in one more reduction. Reflectors cannot
 * represent a Q that the muscle declares not orthonormal, so that one gets a step of Cholesky QR.
 */
export function orthonormalFactor(muscle: Muscle, space: Space, X: Block): Hints {
  const { arithmetic, cols } = X;
  checkTall(muscle.id, X);
  const first = muscle.factor(space, X);
  const { R, accepted } = accepting(first.R.in(arithmetic), first.accepted);
  if ((muscle.orthonormal ?? "columns") === "columns") {
    return { R, accepted, top: space.reduce(rowsOf(X, 0, cols))[0] };
  }
  const [G, top] = space.reduce(gram(X.slice(0, accepted)), rowsOf(X, 0, cols));
  const second = factorByGram(space, X, G);
  const R2 = second.R.resized(cols, cols);
  return following(R, { R: R2, accepted: second.accepted, top: overUpper(top, R2) });
}

/** Lines 3 to 5 of Algorithm 9 of Ballard et al., for the Q of any muscle. */
export function reconstructed(muscle: Muscle, options: KernelOptions): ImplicitFactor<BasisKernel> {
  return (space, X) => {
    const { R, accepted, top } = orthonormalFactor(muscle, space, X);
    const I = Small.identity(X.arithmetic, X.cols);
    return following(R, householderWithHints(space, X, { R: I, accepted, top }, options));
  };
}

/** Overwrites an explicit Q with Yamamoto's basis Y = Q − [S; 0]. The kernel is −Sᴴ(Q₁ − S)⁻ᴴ. */
export function yamamotoForm(
  space: Space,
  Q: Block,
  { R, accepted, top }: Hints,
): ImplicitFactorization<BasisKernel> {
  const Q1 = top.resized(Q.cols, accepted);
  const { L, U, S } = modifiedLu(Q1.resized(accepted, accepted)); // Q₁ − S = LU
  const Y1 = Q1.minus(S.resized(Q.cols, accepted));
  space.setRows(Q.slice(0, accepted), 0, Y1);
  const T = solveUpper(U, solveUpperAdjoint(L.adjoint(), S)).adjoint().negated(); // Tᴴ = −U⁻¹L⁻¹S
  return basisKernelResult(space, Q, { Y1, T, S, R }, accepted);
}

function hasForm(
  muscle: Muscle,
  form: "compact-wy" | "yamamoto",
): muscle is ImplicitMuscle<BasisKernel> {
  return "form" in muscle && muscle.form === form;
}

/** The compact WY form from any muscle: its own, or one reconstructed in one more reduction. */
export function compactWyOf(muscle: Muscle): ImplicitFactor<BasisKernel> {
  return hasForm(muscle, "compact-wy") ? muscle.factorImplicit : reconstructed(muscle, {});
}

/** Yamamoto's form from any muscle: its own, or that of its explicit Q in one more reduction. */
export function yamamotoOf(muscle: Muscle): ImplicitFactor<BasisKernel> {
  if (hasForm(muscle, "yamamoto")) return muscle.factorImplicit;
  return (space, X) => yamamotoForm(space, X, orthonormalFactor(muscle, space, X));
}
