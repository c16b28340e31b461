// Modified Gram-Schmidt with few reductions: one classical projection, corrected by a T factor.
import {
  type Block,
  factorByGram,
  inner,
  type Muscles,
  type Process,
  type Progress,
  type Pushed,
  Small,
  type Space,
  type Step,
  solveUpperAdjoint,
} from "@orthoblock/core";
import { laggedProducts } from "./look-ahead.js";
import type { TFactor } from "./t-factor.js";

/** The step of MGS-SVL and MGS-LTS, and of their block forms. @internal */
export function correctedStep(
  space: Space,
  { muscle, firstMuscle = muscle }: Muscles,
  T: TFactor,
): Step {
  return (Q, X) => {
    const productsWith = (Y: Block): Small =>
      Q.cols === 0 ? new Small(Y.arithmetic, 0, Y.cols) : space.reduce(inner(Q, Y))[0];
    const S = T.coefficients(productsWith(X));
    space.subtractProduct(X, Q, S);
    const { R: D, accepted, T: corner } = (Q.cols === 0 ? firstMuscle : muscle).factor(space, X);
    T.append(productsWith(X.slice(0, accepted)), corner);
    return { S, D, accepted };
  };
}

/**
 * MGS-CWY and MGS-ICWY, and their block forms. A block waits unnormalized, and is factored by
 * Cholesky in the next block's reduction.
 */
export class LaggedMgs implements Process {
  private columns: number = 0;
  private final: number = 0;

  /** @param muscles - Without them, the last block ends as the others do, which completes T. */
  constructor(
    private readonly space: Space,
    private readonly basis: Block,
    private readonly T: TFactor,
    private readonly muscles?: Muscles,
  ) {}

  push(width: number): Pushed {
    const { space, basis, columns: k } = this;
    const X = basis.slice(k, k + width);
    const firstMuscle = k === 0 ? this.muscles?.firstMuscle : undefined;
    const { products, progress } = this.finishWaiting(width);
    if (progress.final < k)
      return { ...progress, coefficients: new Small(X.arithmetic, k + width, width) };
    const S = this.T.coefficients(products);
    space.subtractProduct(X, basis.slice(0, k), S);
    const { R: D, accepted } = firstMuscle?.factor(space, X) ?? {
      R: Small.identity(X.arithmetic, width),
      accepted: width,
    };
    this.columns += accepted;
    return { ...progress, columns: this.columns, coefficients: S.above(D) };
  }

  flush(): Progress {
    const { columns, final, muscles } = this;
    if (!muscles || final === columns) return this.finishWaiting(0).progress;
    return this.settle(muscles.muscle.factor(this.space, this.basis.slice(final, columns)));
  }

  /** Normalizes the waiting block U, and returns the products of the new basis with the next block. */
  private finishWaiting(width: number): { products: Small; progress: Progress } {
    const { space, basis, columns, final: k } = this;
    if (columns === k && (k === 0 || width === 0)) {
      return { products: new Small(basis.arithmetic, k, width), progress: { columns, final: k } };
    }
    const { Y, Z, Omega, P } = laggedProducts(
      space,
      basis.slice(0, columns + width),
      k,
      columns - k,
    );
    const factorization = factorByGram(space, basis.slice(k, columns), Omega); // U = QₖD
    const { R: D, accepted } = factorization;
    const timesInverse = (M: Small): Small => solveUpperAdjoint(D, M.resized(accepted, M.cols));
    this.T.append(timesInverse(Y.adjoint()).adjoint()); // QᴴQₖ = YD⁻¹
    return { products: Z.above(timesInverse(P)), progress: this.settle(factorization) };
  }

  private settle({ R, accepted }: { R: Small; accepted: number }): Progress {
    const from = this.final;
    const T = new Small(R.arithmetic, from, R.cols).above(R);
    this.columns = this.final = from + accepted;
    return { columns: this.columns, final: this.final, correction: { from, T } };
  }
}
