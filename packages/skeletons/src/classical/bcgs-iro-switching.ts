import {
  type Block,
  byMuscle,
  byPythagoras,
  cholesky,
  corrected,
  type Muscles,
  type Normalization,
  type Process,
  type Progress,
  type Projection,
  type Pushed,
  papers,
  plainPass,
  type Skeleton,
  Small,
  type Space,
  solveUpperAdjoint,
  svd,
} from "@orthoblock/core";
import {
  cholQr,
  houseQr,
  inSequence,
  laggedProducts,
  secondPassAndProjection,
} from "@orthoblock/muscles";

/** A block as it was pushed, and what its first pass made of it: X = QS + UD. */
interface Saved {
  readonly X: Block;
  pass?: Projection;
}

/** The projection of the next block, and what became of the one before. */
interface Advance {
  readonly S: Small;
  readonly G: Small;
  readonly progress: Progress;
}

/** Whether the second pass can finish U: κ(U)² < 3, and its Cholesky factor exists. */
function isSound(Y: Small, Omega: Small): boolean {
  const sizes = svd(Omega).values.map(Omega.arithmetic.real);
  const factorable = cholesky(Omega.minus(Y.adjointTimes(Y))).accepted === Omega.cols;
  return factorable && sizes[0] < 3 * sizes[sizes.length - 1];
}

/** The U of the pass `old` in the basis that the pass `anew` made of the same block. */
function changeOfBasis(old: Projection, anew: Projection): Small {
  return solveUpperAdjoint(old.D, anew.S.minus(old.S).above(anew.D).adjoint()).adjoint();
}

class Switching implements Process {
  private columns: number = 0;
  private final: number = 0;
  private normalization: Normalization = byPythagoras;
  /** Until the switch, the blocks that may have to be done again: the latest, and at the start two. */
  private saved: Saved[] = [];

  constructor(
    private readonly space: Space,
    private readonly basis: Block,
    private readonly muscles: Muscles,
  ) {}

  push(width: number): Pushed {
    const X = this.basis.slice(this.columns, this.columns + width);
    if (this.columns === 0) return this.begin(X);
    const { S, G, progress } = this.advance(X);
    if (progress.final < S.rows) return this.rejected(progress, S);
    const { R: D, accepted } = this.normalization.finish(this.space, X, { S, G, ...this.muscles });
    const latest = this.saved.at(-1);
    if (latest && accepted < width) return this.switchInFirstPass(latest, progress);
    if (latest) latest.pass = { S, D, accepted };
    this.keepLatest(1);
    return this.waiting(progress, { S, D, accepted });
  }

  flush(): Progress {
    const { columns, final } = this;
    return final === columns
      ? { columns, final }
      : this.advance(this.basis.slice(columns, columns)).progress;
  }

  close(): void {
    this.keepLatest(0);
  }

  private begin(X: Block): Pushed {
    const saved = this.save(X);
    const { R, accepted } = (this.muscles.firstMuscle ?? houseQr).factor(this.space, X);
    saved.pass = { S: new Small(X.arithmetic, 0, X.cols), D: R, accepted };
    this.columns = this.final = accepted;
    return { coefficients: R, columns: accepted, final: 0 };
  }

  /** Finishes the waiting block, done again first if it is not sound, and projects `X`. */
  private advance(X: Block): Advance {
    const { space, final, columns, normalization } = this;
    const basis = this.basis.slice(0, columns + X.cols);
    const products = laggedProducts(space, basis, final, columns - final, { normalization });
    if (normalization === byPythagoras) {
      const [latest] = this.saved;
      if (final < columns && latest.pass && !isSound(products.Y, products.Omega)) {
        return this.switchInSecondPass(latest, latest.pass, X);
      }
      if (final < columns) this.keepLatest(0);
      if (X.cols > 0) this.save(X);
    }
    const result = secondPassAndProjection(space, basis, products, this.muscles.muscle);
    this.columns = this.final = result.progress.final;
    return { ...result, G: products.G };
  }

  private switchInSecondPass(saved: Saved, old: Projection, X: Block): Advance {
    const [from, pushed] = [this.final, this.columns];
    const anew = this.redo(saved);
    this.columns = from + anew.accepted;
    const { S, G, progress } = this.advance(this.columns === pushed ? X : X.slice(0, 0));
    const correction = { from, T: corrected(changeOfBasis(old, anew), progress.correction) };
    return { S: S.resized(pushed, X.cols), G, progress: { ...progress, correction } };
  }

  private switchInFirstPass(saved: Saved, before: Progress): Pushed {
    const k = this.final;
    const progress = this.saved.length > 1 ? this.redoFirstBlock(this.saved[0]) : before;
    if (progress.final < k)
      return this.rejected(progress, new Small(saved.X.arithmetic, k, saved.X.cols));
    return this.waiting(progress, this.redo(saved));
  }

  /** As in BlockStab, a failure on the second block has the muscle and Cholesky QR redo the first. */
  private redoFirstBlock({ X, pass: old }: Saved): Progress {
    const { space, columns, final, muscles } = this;
    // The old columns are no combination of the block's if its R is singular.
    if (!old || muscles.firstMuscle || !changeOfBasis(old, old).isFinite())
      return { columns, final };
    const Q = this.basis.slice(0, final);
    space.copy(Q, X);
    const { R, accepted } = inSequence(muscles.muscle, muscles.muscle, cholQr).factor(space, Q);
    this.columns = this.final = accepted;
    return {
      columns: accepted,
      final: accepted,
      correction: { from: 0, T: changeOfBasis(old, { ...old, D: R }) },
    };
  }

  /** Switches for good, and makes a plain first pass on the block after the final ones. */
  private redo({ X: copy }: Saved): Projection {
    const { space, basis, final } = this;
    const X = basis.slice(final, final + copy.cols);
    space.copy(X, copy);
    this.keepLatest(0);
    this.normalization = byMuscle;
    return plainPass(space, basis.slice(0, final), X, this.muscles.muscle);
  }

  private waiting(progress: Progress, { S, D, accepted }: Projection): Pushed {
    this.columns = this.final + accepted;
    return { ...progress, coefficients: S.above(D), columns: this.columns };
  }

  private rejected(progress: Progress, S: Small): Pushed {
    return { ...progress, coefficients: S.resized(S.rows + S.cols, S.cols) };
  }

  private save(block: Block): Saved {
    const saved = { X: this.space.allocate(block.cols) };
    this.space.copy(saved.X, block);
    this.saved.push(saved);
    return saved;
  }

  private keepLatest(count: number): void {
    for (const { X } of this.saved.splice(0, this.saved.length - count)) this.space.release(X);
  }
}

/**
 * Starts as `bcgsIroP1s`, and goes on as `bcgsIroP2s` from the first block that a Pythagorean first
 * pass fails on or leaves ill conditioned. That block is done again, from a copy.
 */
export const bcgsIroP1s2s: Skeleton = {
  id: "bcgs-iro-p-1s-2s",
  aliases: ["BCGSI+P-1S-2S"],
  facts: {
    summary: "BCGSI+P-1S that switches to BCGSI+P-2S where it must",
    paper: papers.blockStab,
    reductions: "≥ 1; 1 + M after the switch",
    lossOfOrthogonality: "u",
    holdsFor: "uκ < 1",
  },

  start: (space, basis, muscles) => new Switching(space, basis, muscles),
};
