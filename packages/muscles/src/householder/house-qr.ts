import {
  type Block,
  gram,
  inner,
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
} from "@orthoblock/core";
import { type BasisKernel, basisKernelResult, kernelFromGram } from "./basis-kernel.js";
import { type ImplicitMuscle, implicitMuscle } from "./implicit-q.js";

/** Overwrites `x`, which is zero above row `j`, with the vector of its reflector. */
function makeReflector(space: Space, x: Block, j: number): Reflector & { norm: Scalar } {
  const { arithmetic } = x;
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
  space.setRows(rest, j, new Small(rest.arithmetic, 1, rest.cols));
  return row.minus(z);
}

/**
 * Householder QR, Algorithms 4 and 5 of the paper, with Q formed from its compact WY form. It factors
 * every finite matrix; a dependent column gives a zero on the diagonal of R and a Q that is still
 * orthonormal. A column near overflow or underflow is scaled, which costs one more reduction.
 */
export const houseQr: ImplicitMuscle<BasisKernel> = implicitMuscle(
  {
    id: "houseqr",
    aliases: ["HouseQR", "Householder", "HHQR", "Householder-QR"],
    form: "compact-wy",
    facts: {
      summary: "Householder reflections",
      paper: papers.reconstruction,
      reductions: "2s",
      lossOfOrthogonality: "u",
      holdsFor: "any κ",
    },
  },
  (space, X) => {
    const { arithmetic, cols } = X;
    const R = new Small(arithmetic, cols, cols);
    const S = new Small(arithmetic, cols, cols);
    let j = 0;
    for (; j < cols; j++) {
      const { tau, phase, norm } = makeReflector(space, X.column(j), j);
      if (!Number.isFinite(arithmetic.real(norm))) break;
      // The reflector gives −phase·norm; S takes the sign, so that R's diagonal is the norm.
      const sign = arithmetic.negate(phase);
      S.set(j, j, sign);
      R.set(j, j, norm);
      if (j + 1 === cols) continue;
      const row = reflectAndTakeRow(space, X.column(j), tau, X.slice(j + 1), j);
      R.place(j, j + 1, row.scaled(arithmetic.conjugate(sign)));
    }
    const Y = X.slice(0, j);
    const [G, Y1] = space.reduce(gram(Y), rowsOf(Y, 0, cols));
    return basisKernelResult(space, X, { Y1, T: kernelFromGram(G), S, R }, Y.cols);
  },
);
