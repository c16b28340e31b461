import {
  divideBy,
  type Factorization,
  gram,
  inner,
  type Muscle,
  papers,
  type Scalar,
  Small,
} from "@orthoblock/core";

/** MGS2 as X = Q′R′ with a unit triangle and orthogonal columns of squared norms d. Roots come last. */
export const mgs2RootFree: Muscle = {
  id: "mgs2-root-free",
  facts: {
    summary: "MGS2 without square roots, normalized at the end",
    paper: papers.selective,
    reductions: "s²",
    lossOfOrthogonality: "u",
    holdsFor: "uκ < 1",
  },

  factor(space, X): Factorization {
    const { arithmetic, cols } = X;
    const { add, divide, real, sqrt } = arithmetic;
    const unit = Small.identity(arithmetic, cols);
    const d: Scalar[] = [];
    for (let j = 0; j === d.length && j < cols; j++) {
      const x = X.column(j);
      for (let step = 0; step < 2 * j; step++) {
        const k = step % j;
        const r = divide(space.reduce(inner(X.column(k), x))[0].get(0, 0), d[k]);
        space.subtractProduct(
          x,
          X.column(k),
          Small.of(arithmetic, 1, 1, () => r),
        );
        unit.set(k, j, add(unit.get(k, j), r));
      }
      const square = space.reduce(gram(x))[0].get(0, 0);
      if (real(square) > 0 && Number.isFinite(real(square))) d.push(square);
    }
    const D = new Small(arithmetic, cols, cols);
    for (const [k, square] of d.entries()) D.set(k, k, sqrt(square));
    divideBy(space, X, { R: D, accepted: d.length });
    return { R: D.times(unit), accepted: d.length };
  },
};
