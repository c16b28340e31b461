import {
  type Arithmetic,
  type Block,
  byPythagoras,
  gramFor,
  inner,
  type Method,
  type Muscle,
  type Muscles,
  type Normalization,
  type Process,
  type Progress,
  type Pushed,
  type Skeleton,
  Small,
  type Space,
  solveUpperAdjoint,
  unnormalized,
} from "@orthoblock/core";

export interface LookAheadOptions {
  /** How the first pass ends; unnormalized by default. The second is Pythagorean. */
  readonly normalization?: Normalization;
  /**
   * The first block's muscle, in place of the given one. With `waits` there is none: the block is
   * factored by Cholesky in the second block's reduction.
   */
  readonly first?: Muscle | "waits";
  /** The arithmetic of the reduction and of the second pass, from the working one. */
  readonly finer?: (working: Arithmetic) => Arithmetic;
}

/** [Y Z; Ω P] = [Q U]ᴴ[U X] for the final columns Q, the waiting block U and the next block X. */
export interface Products {
  readonly Y: Small;
  readonly Z: Small;
  readonly Omega: Small;
  readonly P: Small;
  /** The answer to the normalization's ask. */
  readonly G: Small;
}

/**
 * The one reduction of a lagged method: `basis` is [Q U X], and Q and U have `k` and `s` columns.
 * @internal
 */
export function laggedProducts(
  space: Space,
  basis: Block,
  k: number,
  s: number,
  options: LookAheadOptions = {},
): Products {
  const X = basis.slice(k + s);
  const [all, G] = space.reduce(
    inner(basis.slice(0, k + s), basis.slice(k), options.finer?.(basis.arithmetic)),
    gramFor(options.normalization ?? unnormalized, X),
  );
  const [Y, Z] = [all.part(0, 0, k, s), all.part(0, s, k, X.cols)];
  return { Y, Z, Omega: all.part(k, 0, s, s), P: all.part(k, s, s, X.cols), G };
}

/**
 * The second pass of U, and the projection of X on [Q U]. U = QY + QₖE, and X has lost [Q Qₖ]·S.
 * @internal
 */
export function secondPassAndProjection(
  space: Space,
  basis: Block,
  { Y, Z, Omega, P }: Products,
  muscle: Muscle,
): { S: Small; progress: Progress } {
  const { arithmetic } = basis;
  const [k, s] = [Y.rows, Y.cols];
  const [Q, U, X] = [basis.slice(0, k), basis.slice(k, k + s), basis.slice(k + s)];
  // In one arithmetic, one pass over Q serves both blocks.
  if (Y.arithmetic === arithmetic) space.subtractProduct(basis.slice(k), Q, Y.beside(Z));
  else {
    space.subtractProduct(U, Q, Y);
    space.subtractProduct(X, Q, Z.in(arithmetic));
  }
  const { R: E, accepted } = byPythagoras.finish(space, U, { S: Y, G: Omega, muscle });
  const last = solveUpperAdjoint(E, P.minus(Y.adjointTimes(Z)).resized(accepted, X.cols)); // QₖᴴX
  space.subtractProduct(X, U.slice(0, accepted), last.in(arithmetic));

  const correction = s > 0 ? { from: k, T: Y.above(E).in(arithmetic) } : undefined;
  const progress = { columns: k + accepted, final: k + accepted, correction };
  return { S: Z.above(last.resized(s, X.cols)).in(arithmetic), progress };
}

/** A block waits after its first pass, and has its second in the reduction of the next block's first. */
class LookAhead implements Process {
  private columns: number = 0;
  private final: number = 0;

  constructor(
    private readonly space: Space,
    private readonly basis: Block,
    private readonly muscles: Muscles,
    private readonly options: LookAheadOptions,
  ) {}

  push(width: number): Pushed {
    const X = this.basis.slice(this.columns, this.columns + width);
    if (this.columns === 0) return this.begin(X);
    const { S, G, progress } = this.advance(width);
    if (progress.final < S.rows)
      return { ...progress, coefficients: S.resized(S.rows + width, width) };
    const { normalization = unnormalized } = this.options;
    const { R: D, accepted } = normalization.finish(this.space, X, { S, G, ...this.muscles });
    this.columns += accepted;
    return { ...progress, coefficients: S.above(D), columns: this.columns };
  }

  flush(): Progress {
    const { columns, final } = this;
    return final === columns ? { columns, final } : this.advance(0).progress;
  }

  private begin(X: Block): Pushed {
    const first = this.muscles.firstMuscle ?? this.options.first ?? this.muscles.muscle;
    const { R, accepted } =
      first === "waits"
        ? { R: Small.identity(X.arithmetic, X.cols), accepted: X.cols }
        : first.factor(this.space, X);
    this.columns = accepted;
    this.final = first === "waits" ? 0 : accepted;
    return { coefficients: R, columns: this.columns, final: this.final };
  }

  private advance(width: number): { S: Small; G: Small; progress: Progress } {
    const { space, final, columns } = this;
    const basis = this.basis.slice(0, columns + width);
    const products = laggedProducts(space, basis, final, columns - final, this.options);
    const result = secondPassAndProjection(space, basis, products, this.muscles.muscle);
    this.columns = this.final = result.progress.final;
    return { ...result, G: products.G };
  }
}

/** The skeleton that makes two classical passes a block in one reduction, a block late. */
export function lookAhead(method: Method, options: LookAheadOptions = {}): Skeleton {
  return {
    ...method,
    start: (space, basis, muscles) => new LookAhead(space, basis, muscles, options),
  };
}
