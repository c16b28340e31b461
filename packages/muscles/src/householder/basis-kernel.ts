import {
  type Arithmetic,
  type Block,
  inner,
  rowsOf,
  Small,
  type Space,
  solveUpperAdjoint,
} from "@orthoblock/core";
import {
  accepting,
  checkReflectors,
  checkTop,
  type ImplicitFactorization,
  type ImplicitQ,
} from "./implicit-q.js";

/**
 * Q = (I − YTYᴴ)·diag(S, I), with the basis Y in a block. It is the compact WY form if Y is unit
 * lower trapezoidal and the kernel T upper triangular.
 */
export class BasisKernel implements ImplicitQ {
  /**
   * @param Y1 - The top square of Y.
   * @param S - Unitary, and diagonal unless the method pivots. It keeps the diagonal of R real and
   *   not negative: the reflectors alone take X to [SR; 0].
   */
  constructor(
    readonly Y1: Small,
    readonly T: Small,
    readonly S: Small,
  ) {}

  /** The identity, as the product of no reflectors. */
  static empty(arithmetic: Arithmetic): BasisKernel {
    const none = new Small(arithmetic, 0, 0);
    return new BasisKernel(none, none, none);
  }

  get cols(): number {
    return this.T.cols;
  }

  apply(space: Space, Y: Block, B: Block): void {
    const [W, B1] = this.measure(space, Y, B);
    const top = this.S.times(B1);
    const Z = this.T.times(W.plus(this.Y1.adjointTimes(top.minus(B1)))); // Z = TYᴴ·diag(S, I)·B
    space.subtractProduct(B, Y, Z);
    space.setRows(B, 0, top.minus(this.Y1.times(Z)));
  }

  applyAdjoint(space: Space, Y: Block, B: Block): Small {
    const [W, B1] = this.measure(space, Y, B);
    const Z = this.T.adjointTimes(W); // Z = TᴴYᴴB
    const top = this.S.adjointTimes(B1.minus(this.Y1.times(Z)));
    space.subtractProduct(B, Y, Z);
    space.setRows(B, 0, top);
    return top;
  }

  applyToTop(space: Space, Y: Block, C: Small, B: Block): void {
    checkReflectors(this, Y);
    checkTop(this, C, B);
    const top = this.S.times(C);
    const Z = this.T.times(this.Y1.adjointTimes(top)); // Z = TY₁ᴴSC
    if (B.equals(Y)) space.multiplyRight(Y, Z.negated());
    else {
      space.clear(B);
      space.subtractProduct(B, Y, Z);
    }
    space.setRows(B, 0, top.minus(this.Y1.times(Z)));
  }

  /** The product of the first `cols` reflectors of a compact WY form. */
  leading(cols: number): BasisKernel {
    const [Y1, T, S] = [this.Y1, this.T, this.S].map((M) => M.resized(cols, cols));
    return new BasisKernel(Y1, T, S);
  }

  /**
   * This Q times that of a panel whose basis Y′ starts below the top square. The basis is [Y, Y′].
   *
   * @param overlap - YᴴY′
   * @param beside - The rows of Y beside the top square of Y′.
   */
  times(panel: BasisKernel, overlap: Small, beside: Small): BasisKernel {
    const k = this.cols;
    const both = (M: Small, N: Small): Small => M.resized(k + N.rows, k + N.cols).place(k, k, N);
    return new BasisKernel(
      both(this.Y1, panel.Y1).place(k, 0, beside),
      productKernel(this.T, panel.T, overlap),
      both(this.S, panel.S),
    );
  }

  private measure(space: Space, Y: Block, B: Block): [W: Small, B1: Small] {
    checkReflectors(this, Y);
    return space.reduce(inner(Y, B), rowsOf(B, 0, this.cols));
  }
}

/** The kernel of (I − YTYᴴ)(I − Y′T′Y′ᴴ) for the basis [Y, Y′], where `overlap` is YᴴY′. @internal */
export function productKernel(T: Small, next: Small, overlap: Small): Small {
  const size = T.cols + next.cols;
  const corner = T.times(overlap).times(next).negated();
  return T.resized(size, size).place(T.cols, T.cols, next).place(0, T.cols, corner);
}

/**
 * T from G = YᴴY, for Householder vectors Y: T⁻¹ is the upper triangle of G with its diagonal
 * halved. Algorithm 5 of Ballard et al.
 */
export function kernelFromGram(G: Small): Small {
  const { arithmetic, cols } = G;
  const inverse = G.copy();
  const half = arithmetic.from(0.5);
  for (let j = 0; j < cols; j++) inverse.set(j, j, arithmetic.multiply(half, G.get(j, j)));
  return solveUpperAdjoint(inverse, Small.identity(arithmetic, cols)).adjoint();
}

/**
 * The result of a method that has made `accepted` reflectors in `Y`. Identities stand in for the
 * others, so that Q is as wide as its block and stays finite. `Y1` needs all its rows.
 */
export function basisKernelResult(
  space: Space,
  Y: Block,
  { Y1, T, S, R }: Record<"Y1" | "T" | "S" | "R", Small>,
  accepted: number,
): ImplicitFactorization<BasisKernel> {
  const { arithmetic, cols } = Y;
  space.clear(Y.slice(accepted));
  const Q = new BasisKernel(
    Y1.resized(cols, accepted).resized(cols, cols),
    T.resized(accepted, accepted).resized(cols, cols),
    Small.identity(arithmetic, cols).place(0, 0, S.resized(accepted, accepted)),
  );
  return { Q, ...accepting(R, accepted) };
}
