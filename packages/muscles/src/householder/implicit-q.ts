import {
  type Block,
  type Factorization,
  InputError,
  type Method,
  type Muscle,
  Small,
  type Space,
} from "@orthoblock/core";

/**
 * The m×m unitary matrix Q with X = Q·[R; 0], never formed. It holds the small part of its
 * representation. The tall part is `V`, the m×s block that the factorization left in place of X.
 */
export interface ImplicitQ {
  /** s, the width of `V`. */
  readonly cols: number;
  /** B ← QB */
  apply(space: Space, V: Block, B: Block): void;
  /** B ← QᴴB. Returns its leading s rows, the coordinates of B in the thin Q. */
  applyAdjoint(space: Space, V: Block, B: Block): Small;
  /** B ← Q·[C; 0] for a C of s rows, without a reduction. `B` may be `V`, which uses Q up. */
  applyToTop(space: Space, V: Block, C: Small, B: Block): void;
}

/** After a breakdown, only the leading `accepted` columns of Q belong to X. */
export interface ImplicitFactorization<Q extends ImplicitQ = ImplicitQ> extends Factorization {
  readonly Q: Q;
}

/** Overwrites `X` with the tall part of an implicit Q. */
export type ImplicitFactor<Q extends ImplicitQ = ImplicitQ> = (
  space: Space,
  X: Block,
) => ImplicitFactorization<Q>;

/** A muscle that can also leave Q implicit, for the same number of reductions. */
export interface ImplicitMuscle<Q extends ImplicitQ = ImplicitQ> extends Muscle {
  readonly form: "compact-wy" | "yamamoto" | "tree";
  readonly factorImplicit: ImplicitFactor<Q>;
}

/** Overwrites `V` with the leading s columns of Q. */
export function formQ(space: Space, V: Block, Q: ImplicitQ): void {
  Q.applyToTop(space, V, Small.identity(V.arithmetic, Q.cols), V);
}

/** The muscle that forms its Q from the implicit one. */
export function implicitMuscle<Q extends ImplicitQ>(
  method: Method & Pick<ImplicitMuscle, "form">,
  factor: ImplicitFactor<Q>,
): ImplicitMuscle<Q> {
  const factorImplicit: ImplicitFactor<Q> = (space, X) => {
    checkTall(method.id, X);
    return factor(space, X);
  };
  return {
    ...method,
    factorImplicit,
    factor(space, X): Factorization {
      const { Q, R, accepted } = factorImplicit(space, X);
      formQ(space, X, Q);
      return { R, accepted };
    },
  };
}

/** `R` as a muscle reports it when it accepts this many columns: zero past the rejected one. */
export function accepting(R: Small, accepted: number): Factorization {
  return { R: R.resized(accepted, accepted + 1).resized(R.cols, R.cols), accepted };
}

export function checkTall(id: string, { rows, cols }: Block): void {
  if (rows >= cols) return;
  throw new InputError(`${id} needs at least as many rows as columns, got ${rows}×${cols}`);
}

export function checkReflectors(Q: ImplicitQ, V: Block): void {
  if (V.cols === Q.cols) return;
  throw new InputError(`this implicit Q is stored in ${Q.cols} columns, got a block of ${V.cols}`);
}

export function checkTop(Q: ImplicitQ, C: Small, B: Block): void {
  if (C.rows === Q.cols && C.cols === B.cols) return;
  throw new InputError(`applyToTop needs a ${Q.cols}×${B.cols} matrix, got ${C.rows}×${C.cols}`);
}
