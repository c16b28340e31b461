import {
  type Block,
  divideBy,
  type Factorization,
  gram,
  householderQr,
  type Method,
  type Muscle,
  papers,
  Small,
  type Space,
  svd,
} from "@orthoblock/core";

/** A muscle that learns the block's condition number on the way. */
export interface ConditionMuscle extends Muscle {
  /** `condition` is κ(X), of the scaled X if it scales. It cannot exceed about 1/√u. */
  factor(space: Space, X: Block): Factorization & { readonly condition: number };
}

/** R from the QR of Σ^½Uᴴ, where G = UΣUᴴ. It exists even if rounding has made G indefinite. */
function svQrOf(method: Method, scaled: boolean): ConditionMuscle {
  return {
    ...method,
    factor(space, X): ReturnType<ConditionMuscle["factor"]> {
      const { arithmetic, cols: s } = X;
      const { multiply, divide, conjugate, sqrt, real, one, zero } = arithmetic;
      const [G] = space.reduce(gram(X));
      const d = Array.from({ length: s }, (_, j) =>
        scaled && G.magnitude(j, j) > 0 ? sqrt(G.get(j, j)) : one,
      );
      const B = Small.of(arithmetic, s, s, (i, j) => divide(divide(G.get(i, j), d[i]), d[j]));
      // Reflections come first, as in the papers' LAPACK: the error is then u‖B‖ in every entry.
      // Jacobi rotations alone would not feel the columns' scales, and make this the scaled method.
      const { values, V } = svd(householderQr(B).R);
      const root = Small.of(arithmetic, s, s, (i, j) =>
        multiply(sqrt(values[i]), multiply(conjugate(V.get(j, i)), d[j])),
      );
      const { R } = householderQr(root);
      let accepted = 0;
      while (accepted < s && R.isFinite() && R.magnitude(accepted, accepted) > 0) accepted++;
      const condition = Math.sqrt(real(values[0] ?? one) / real(values.at(-1) ?? zero));
      return { ...divideBy(space, X, { R, accepted }), condition };
    },
  };
}

export const svQr: ConditionMuscle = svQrOf(
  {
    id: "svqr",
    aliases: ["SVQR"],
    facts: {
      summary: "R from the singular value decomposition of the Gram matrix",
      paper: papers.mixedGramSchmidt,
      reductions: "1",
      lossOfOrthogonality: "uκ²",
      holdsFor: "uκ² < 1",
    },
  },
  false,
);

/** SVQR on the Gram matrix scaled to a unit diagonal, so that the columns' norms do not matter. */
export const scaledSvQr: ConditionMuscle = svQrOf(
  {
    id: "svqr-scaled",
    facts: {
      summary: "SVQR with the Gram matrix scaled to a unit diagonal",
      paper: papers.caGmres,
      reductions: "1",
      lossOfOrthogonality: "uκ²",
      holdsFor: "uκ² < 1",
    },
  },
  true,
);
