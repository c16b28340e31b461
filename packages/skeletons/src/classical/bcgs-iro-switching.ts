import { type Block, byMuscle, byPythagoras, type Correction, cholesky, corrected, type Muscles, type Normalization, type Process, type Progress, type Projection, type Pushed, papers, plainPass, type Skeleton, type Small, type Space, solveUpperAdjoint, svd } from "@orthoblock/core";
import { houseQr, laggedProducts, secondPassAndProjection } from "@orthoblock/muscles";

/** Whether the second pass can finish U: κ(U)² < 3, and its Cholesky factor exists. */
function isSound(Y: Small, Omega: Small): boolean {
  const sizes = svd(Omega).values.map(Omega.arithmetic.real);
  const factorable = cholesky(Omega.minus(Y.adjointTimes(Y))).accepted === Omega.cols;
  return factorable && sizes[0] < 3 * sizes[sizes.length - 1];
}

class Switching implements Process {
  private columns: number = 0;
  private final: number = 0;
  private normalization: Normalization = byPythagoras;
  /** The waiting block as it was pushed, until the switch. */
  private copy?: Block;
  /** The waiting block's first pass. */
  private first?: Projection;

  constructor(
    private readonly space: Space,
    private readonly basis: Block,
    private readonly muscles: Muscles,
  ) {}

  push(width: number): Pushed {
    const { space, muscles } = this;
    const X = this.basis.slice(this.columns, this.columns + width);
    if (this.columns === 0) {
      const { R, accepted } = (muscles.firstMuscle ?? houseQr).factor(space, X);
      this.columns = this.final = accepted;
      return { coefficients: R, columns: accepted, final: accepted };
    }
    const { S, G, progress } = this.advance(X);
    if (progress.final < S.rows) return { ...progress, coefficients: S.resized(S.rows + width, width) };
    const { R: D, accepted } = this.normalization.finish(space, X, { S, G, ...muscles });
    const first = this.copy && accepted < width ? this.redo(this.copy) : { S, D, accepted };
    this.first = first;
    this.columns = this.final + first.accepted;
    return { ...progress, coefficients: first.S.above(first.D), columns: this.columns };
  }

  flush(): Progress {
    const { columns, final } = this;
    return final === columns ? { columns, final } : this.advance(this.basis.slice(columns, columns)).progress;
  }

  close(): void {
    if (this.copy) this.space.release(this.copy);
    this.copy = undefined;
  }

  /** Finishes the waiting block, done again first if it is not sound, and projects `X`. */
  private advance(X: Block): { S: Small; G: Small; progress: Progress } {
    const { space, final, columns, copy, first, normalization } = this;
    const basis = this.basis.slice(0, columns + X.cols);
    const products = laggedProducts(space, basis, final, columns - final, { normalization });
    if (copy && first && X.cols > 0 && !isSound(products.Y, products.Omega)) return this.switchAt(copy, first, X);

    this.close();
    if (normalization === byPythagoras && X.cols > 0) {
      this.copy = space.allocate(X.cols);
      space.copy(this.copy, X);
    }
    const result = secondPassAndProjection(space, basis, products, this.muscles.muscle);
    this.columns = this.final = result.progress.final;
    return { ...result, G: products.G };
  }

  private switchAt(copy: Block, old: Projection, X: Block): { S: Small; G: Small; progress: Progress } {
    const [from, pushed] = [this.final, this.columns];
    const { S, D, accepted } = this.redo(copy);
    // The old U is (X − Q·old.S)·old.D⁻¹, where now X = QS + UD.
    const T = solveUpperAdjoint(old.D, S.minus(old.S).above(D).adjoint()).adjoint();
    this.columns = from + accepted;
    const result = this.advance(this.columns === pushed ? X : X.slice(0, 0));
    const correction: Correction = { from, T: corrected(T, result.progress.correction) };
    return { ...result, S: result.S.resized(pushed, X.cols), progress: { ...result.progress, correction } };
  }

  /** Switches for good, and makes the waiting block's first pass anew from its copy. */
  private redo(copy: Block): Projection {
    const { space, basis, final } = this;
    const X = basis.slice(final, final + copy.cols);
    space.copy(X, copy);
    this.close();
    this.normalization = byMuscle;
    return plainPass(space, basis.slice(0, final), X, this.muscles.muscle);
  }
}

/**
 * Starts as `bcgsIroP1s`, and goes on as `bcgsIroP2s` from the first block that a Pythagorean first
 * pass fails on or leaves ill conditioned. That block is done again, so it keeps a copy of one.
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
