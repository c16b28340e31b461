import {
  type Block,
  type Factorization,
  factorByGram,
  gram,
  inner,
  type Muscles,
  type Process,
  type Progress,
  type Pushed,
  papers,
  project,
  type Skeleton,
  Small,
  type Space,
  solveUpperAdjoint,
} from "@orthoblock/core";

/** A block is projected twice, and then waits for the next block's first reduction to be normalized. */
class LaggedCgs2 implements Process {
  private columns: number = 0;
  private final: number = 0;

  constructor(
    private readonly space: Space,
    private readonly basis: Block,
    private readonly muscles: Muscles,
  ) {}

  push(width: number): Pushed {
    const { space, basis, columns: k, final } = this;
    const X = basis.slice(k, k + width);
    if (k === 0) {
      const { muscle, firstMuscle = muscle } = this.muscles;
      const { R, accepted } = firstMuscle.factor(space, X);
      this.columns = this.final = accepted;
      return { coefficients: R, columns: accepted, final: accepted };
    }

    const [Q, U] = [basis.slice(0, k), basis.slice(final, k)];
    const [Y, Omega] = space.reduce(inner(Q, X), gram(U));
    const factorization = factorByGram(space, U, Omega); // U = QₖD
    const progress = this.settle(factorization);
    if (progress.final < k) {
      return { ...progress, coefficients: new Small(X.arithmetic, k + width, width) };
    }
    Y.place(final, 0, solveUpperAdjoint(factorization.R, Y.part(final, 0, U.cols, width))); // QₖᴴX
    space.subtractProduct(X, Q, Y);
    const [again] = project(space, [Q], X);
    this.columns += width;
    const coefficients = Y.plus(again).above(Small.identity(X.arithmetic, width));
    return { ...progress, columns: this.columns, coefficients };
  }

  flush(): Progress {
    const { columns, final } = this;
    if (final === columns) return { columns, final };
    return this.settle(this.muscles.muscle.factor(this.space, this.basis.slice(final, columns)));
  }

  private settle({ R, accepted }: Factorization): Progress {
    const from = this.final;
    this.columns = this.final = from + accepted;
    const T = new Small(R.arithmetic, from, R.cols).above(R);
    return {
      columns: this.columns,
      final: this.final,
      correction: R.cols > 0 ? { from, T } : undefined,
    };
  }
}

/**
 * CGS2 in two reductions, by normalizing a block late. The muscle factors the first and the last block.
 *
 * The paper has single columns; the form for blocks is ours. Its lines 6 to 8 do not conform and omit a
 * subtraction, so these are the two plain passes that its text describes.
 */
export const laggedCgs2: Skeleton = {
  id: "bcgs2-lagged",
  aliases: ["two-sync-CGS2", "lagged-CGS2"],
  facts: {
    summary: "Two classical passes, normalized a block late",
    paper: papers.lowSync,
    reductions: "2",
    lossOfOrthogonality: "uκ²; u for blocks of one column",
    holdsFor: "uκ² < 1",
  },
  start: (space, basis, muscles) => new LaggedCgs2(space, basis, muscles),
};
