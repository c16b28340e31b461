import {
  divideBy,
  type Factorization,
  type Muscle,
  norms,
  papers,
  Small,
  vectorNorm,
} from "@orthoblock/core";

/**
 * The scaling of the global Krylov methods: R = ρI and Q = X/ρ. It orthogonalizes nothing. Like
 * BlockStab it takes ρ = ‖X‖_F/s, though the norm of the inner product tr(XᴴY)/s is ‖X‖_F/√s.
 */
export const globalQr: Muscle = {
  id: "globalqr",
  aliases: ["GlobalQR"],
  facts: {
    summary: "One scale for the whole block",
    paper: papers.blockStab,
    reductions: "1",
    lossOfOrthogonality: "not orthonormal",
  },

  orthonormal: "none",
  factor(space, X): Factorization {
    const { arithmetic, cols } = X;
    const [row] = space.reduce(norms(X));
    const rho = arithmetic.divide(vectorNorm(arithmetic, cols, row.data, 0), arithmetic.from(cols));
    const size = arithmetic.real(rho);
    if (!(size > 0 && Number.isFinite(size)))
      return { R: new Small(arithmetic, cols, cols), accepted: 0 };
    return divideBy(space, X, { R: Small.identity(arithmetic, cols).scaled(rho), accepted: cols });
  },
};
