import {
  type Block,
  type Factorization,
  gram,
  inner,
  type Muscle,
  norms,
  papers,
  type Reflector,
  reflector,
  reflectorScale,
  rowsOf,
  type Scalar,
  Small,
  type Space,
  scaleBy,
  solveUpper,
} from "@orthoblock/core";

/** Overwrites `x`, which is zero above row `j`, with the vector of its reflector. */
function makeReflector(space: Space, x: Block, j: number): Reflector & { norm: Scalar } {
  const { arithmetic } = space;
  const measure = (): [Small, Small] => space.reduce(rowsOf(x, j, j + 1), norms(x));
  let [first, size] = measure();
  const norm = size.get(0, 0);
  const scale = reflectorScale(arithmetic, norm);
  if (scale !== 1) {
    scaleBy(space, x, scale);
    [first, size] = measure();
  }
  const H = reflector(arithmetic, first.get(0, 0), size.get(0, 0));
  space.solveRight(
    x,
    Small.of(arithmetic, 1, 1, () => H.divisor),
  );
  space.setRows(x, j, Small.identity(arithmetic, 1));
  return { ...H, norm };
}

/** Reflects `rest`, and moves its row `j` out, so that later reflectors can span whole columns. */
function reflectAndTakeRow(space: Space, v: Block, tau: Scalar, rest: Block, j: number): Small {
  const [products, row] = space.reduce(inner(v, rest), rowsOf(rest, j, j + 1));
  const z = products.scaled(tau);
  space.subtractProduct(rest, v, z); // A ← A − τvvᴴA
  space.setRows(rest, j, new Small(space.arithmetic, 1, rest.cols));
  return row.minus(z);
}

/** Overwrites the reflectors Y with Q = ([I; 0] − Y·T·Y₁ᴴ)·signs. */
function formQ(space: Space, Y: Block, taus: readonly Scalar[], signs: Small): void {
  const { arithmetic } = space;
  const [inverseT, Y1] = space.reduce(gram(Y), rowsOf(Y, 0, Y.cols));
  // T⁻¹ is the upper triangle of YᴴY, with 1/τ on its diagonal.
  for (let j = 0; j < Y.cols; j++) inverseT.set(j, j, arithmetic.divide(arithmetic.one, taus[j]));
  const C = solveUpper(inverseT, Y1.adjoint()).times(signs).scaled(arithmetic.from(-1));
  space.multiplyRight(Y, C);
  space.setRows(Y, 0, signs.plus(Y1.times(C)));
}

/**
 * Householder QR, with Q formed from its compact WY form. It factors every finite matrix; a
 * dependent column gives a zero on the diagonal of R and a Q that is still orthonormal.
 */
export const houseQr: Muscle = {
  id: "houseqr",
  aliases: ["HouseQR", "Householder", "HHQR"],
  facts: {
    summary: "Householder reflections",
    paper: papers.reconstruction,
    reductions: "2s",
    lossOfOrthogonality: "u",
    holdsFor: "any κ",
  },
  factor(space, X): Factorization {
    const { arithmetic } = space;
    const R = new Small(arithmetic, X.cols, X.cols);
    const signs = new Small(arithmetic, X.cols, X.cols);
    const taus: Scalar[] = [];
    for (let j = 0; j < X.cols; j++) {
      const { tau, phase, norm } = makeReflector(space, X.column(j), j);
      if (!Number.isFinite(arithmetic.real(norm))) break;
      // The reflector gives −phase·norm; Q takes the sign, so that R's diagonal is the norm.
      const sign = arithmetic.negate(phase);
      taus.push(tau);
      signs.set(j, j, sign);
      R.set(j, j, norm);
      if (j + 1 === X.cols) break;
      const row = reflectAndTakeRow(space, X.column(j), tau, X.slice(j + 1), j);
      R.place(j, j + 1, row.scaled(arithmetic.conjugate(sign)));
    }
    const accepted = taus.length;
    formQ(space, X.slice(0, accepted), taus, signs.resized(accepted, accepted));
    return { R, accepted };
  },
};
