import {
  atOnce,
  type Block,
  blockByBlock,
  cholesky,
  gram,
  inner,
  type Method,
  type Muscles,
  type Process,
  type Progress,
  type Pushed,
  papers,
  type Skeleton,
  Small,
  type Space,
  type Sweep,
  solveUpper,
  solveUpperAdjoint,
} from "@orthoblock/core";

/** Until the flush the basis holds Q̂, and the orthonormal Q = Q̂R̂⁻¹ is never formed. */
export interface ImplicitProcess extends Process {
  /** R̂, block diagonal: the Cholesky factors of the blocks of Q̂. */
  readonly factor: Small;
}

export interface ImplicitSkeleton extends Skeleton {
  start(space: Space, basis: Block, muscles: Muscles): ImplicitProcess;
}

class Implicit implements ImplicitProcess {
  factor: Small;
  private readonly blocks: Block[] = [];
  /** Blocks before this one have been made explicit. */
  private explicit: number = 0;

  constructor(
    private readonly space: Space,
    private readonly basis: Block,
    private readonly muscles: Muscles,
    private readonly sweep: Sweep,
  ) {
    this.factor = new Small(basis.arithmetic, 0, 0);
  }

  push(width: number): Pushed {
    const { space, basis, blocks } = this;
    const { muscle, firstMuscle = muscle } = this.muscles;
    const k = this.factor.cols;
    const X = basis.slice(k, k + width);
    let S = new Small(X.arithmetic, 0, width);
    for (const Q of k === 0 ? [] : this.sweep(basis.slice(0, k), blocks)) {
      const R = this.factorOf(Q);
      const C = solveUpper(R, solveUpperAdjoint(R, ...space.reduce(inner(Q, X)))); // R̂⁻¹R̂⁻ᴴQ̂ᴴX
      space.subtractProduct(X, Q, C);
      S = S.above(C);
    }
    const once = (k === 0 ? firstMuscle : muscle).factor(space, X);
    const { R, accepted } = cholesky(...space.reduce(gram(X.slice(0, once.accepted))));
    if (accepted < once.accepted) {
      // Column `accepted` of Q̂ depends on those before it.
      const dependence = solveUpper(R, R.part(0, accepted, accepted, 1));
      const column = once.R.part(0, accepted, accepted, 1).plus(
        dependence.scaled(once.R.get(accepted, accepted)),
      );
      once.R.place(0, accepted, column.resized(width, 1));
    }
    const columns = k + accepted;
    this.factor = this.factor.resized(columns, columns).place(k, k, R.resized(accepted, accepted));
    blocks.push(X.slice(0, accepted));
    return { coefficients: S.above(once.R), columns, final: this.final };
  }

  flush(): Progress {
    const { factor, final: from } = this;
    const columns = factor.cols;
    for (const Q of this.blocks.slice(this.explicit)) this.space.solveRight(Q, this.factorOf(Q));
    this.explicit = this.blocks.length;
    this.factor = Small.identity(factor.arithmetic, columns);
    return {
      columns,
      final: columns,
      correction: { from, T: factor.part(0, from, columns, columns - from) },
    };
  }

  private get final(): number {
    return this.blocks.slice(0, this.explicit).reduce((sum, Q) => sum + Q.cols, 0);
  }

  private factorOf({ first, cols }: Block): Small {
    const at = first - this.basis.first;
    return this.factor.part(at, at, cols, cols);
  }
}

/**
 * The muscle and then Cholesky QR on each block, without the last triangular solve. That is safe if
 * the muscle leaves a well-conditioned block, which `svQr` can check. With `mixedCholQr` these are
 * mB1.5CGS and mB1.5MGS with an implicit Q.
 */
function implicit(sweep: Sweep, method: Method): ImplicitSkeleton {
  return {
    ...method,
    start: (space, basis, muscles) => new Implicit(space, basis, muscles, sweep),
  };
}

export const bcgsImplicit: ImplicitSkeleton = implicit(atOnce, {
  id: "bcgs-implicit",
  facts: {
    summary: "BCGS that keeps Q as Q̂R̂⁻¹ until the end",
    paper: papers.mixedGramSchmidt,
    reductions: "2 + M",
    lossOfOrthogonality: "no bound",
  },
});

export const bmgsImplicit: ImplicitSkeleton = implicit(blockByBlock, {
  id: "bmgs-implicit",
  facts: {
    summary: "BMGS that keeps Q as Q̂R̂⁻¹ until the end",
    paper: papers.mixedGramSchmidt,
    reductions: "k + 1 + M",
    lossOfOrthogonality: "uκ",
    holdsFor: "uκ < 1",
  },
});
