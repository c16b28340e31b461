import {
  type Block,
  byPythagoras,
  gramFor,
  inner,
  type Method,
  type Muscles,
  type Normalization,
  type Process,
  type Progress,
  type Pushed,
  type Skeleton,
  type Small,
  type Space,
  solveUpperAdjoint,
} from "@orthoblock/core";

/** A block waits after its first pass, and has its second in the reduction of the next block's first. */
class LookAhead implements Process {
  private columns: number = 0;
  private final: number = 0;

  constructor(
    private readonly space: Space,
    private readonly basis: Block,
    private readonly muscles: Muscles,
    private readonly normalization: Normalization,
  ) {}

  push(width: number): Pushed {
    const { space, basis, normalization } = this;
    const { muscle, firstMuscle = muscle } = this.muscles;
    const X = basis.slice(this.columns, this.columns + width);
    if (this.columns === 0) {
      const { R, accepted } = firstMuscle.factor(space, X);
      this.columns = this.final = accepted;
      return { coefficients: R, columns: accepted, final: accepted };
    }
    const { S, G, progress } = this.secondPassAndProjection(X);
    if (progress.final < S.rows)
      return { ...progress, coefficients: S.resized(S.rows + width, width) };
    const { R: D, accepted } = normalization.finish(space, X, { S, G, muscle });
    this.columns += accepted;
    return { ...progress, coefficients: S.above(D), columns: this.columns };
  }

  flush(): Progress {
    const { columns, final } = this;
    if (final === columns) return { columns, final };
    return this.secondPassAndProjection(this.basis.slice(columns, columns)).progress;
  }

  /** Finishes the waiting block U, and projects the next block X, in one reduction. */
  private secondPassAndProjection(X: Block): { S: Small; G: Small; progress: Progress } {
    const { space, basis, final: k } = this;
    const Q = basis.slice(0, k);
    const U = basis.slice(k, this.columns);
    const both = basis.slice(k, this.columns + X.cols);
    const s = U.cols;
    // [Y Z; Ω P] = [Q U]ᴴ[U X]
    const [products, G] = space.reduce(
      inner(basis.slice(0, k + s), both),
      gramFor(this.normalization, X),
    );
    const [Y, Z] = [products.part(0, 0, k, s), products.part(0, s, k, X.cols)];
    const [Omega, P] = [products.part(k, 0, s, s), products.part(k, s, s, X.cols)];

    space.subtractProduct(both, Q, products.resized(k, both.cols));
    const known = { S: Y, G: Omega, muscle: this.muscles.muscle };
    const { R: E, accepted } = byPythagoras.finish(space, U, known); // U = QY + QₖE
    const last = solveUpperAdjoint(E, P.minus(Y.adjointTimes(Z)).resized(accepted, X.cols)); // QₖᴴX
    space.subtractProduct(X, U.slice(0, accepted), last);

    this.columns = this.final = k + accepted;
    const correction = s > 0 ? { from: k, T: Y.above(E) } : undefined;
    const progress = { columns: this.columns, final: this.final, correction };
    return { S: Z.above(last.resized(s, X.cols)), G, progress };
  }
}

/** Two passes a block in one reduction. The first ends in `normalization`; the second is Pythagorean. */
export function lookAhead(method: Method, normalization: Normalization): Skeleton {
  return {
    ...method,
    start: (space, basis, muscles) => new LookAhead(space, basis, muscles, normalization),
  };
}
