import { scaleBy, subtractApplied, unitScale } from "@orthoblock/core";
import type { Steps } from "../driver/steps.js";
import type { Candidates, Measurement } from "../judge/judge.js";
import { addMultiple, normOf } from "./bidiagonalization.js";
import type { LeastSquaresProblem, Vectors } from "./problem.js";

/** Its `residual` is that of the normal equations, relative to the one of x = 0. */
export interface Fit extends Measurement {
  /** ‖b − Ax‖₂ */
  readonly residualNorm: number;
}

/** Computing Aᴴr leaves an error of some roundoffs of ‖A‖·‖r‖, below which nothing can be seen. */
const ROUNDOFFS: number = 4;

/** The latest iterate, and the true residuals by which it is judged. */
export class Iterate implements Candidates<Fit> {
  /** Of the latest residual, with the damping's rows. */
  norm: number = 0;
  /** A lower bound on ‖A‖₂, for a problem whose columns' norms are not known. */
  sizeOfA: number = 0;
  private first?: { readonly norm: number; readonly gradients: readonly number[] };

  constructor(
    private readonly problem: LeastSquaresProblem,
    private readonly rtol: number,
    private readonly vectors: Vectors,
  ) {
    problem.domain.clear(vectors.x);
    this.keep();
  }

  *measure(): Steps<Fit[]> {
    const { range, domain, A, b, damping, toUnitColumns } = this.problem;
    const { x, r, gradient, spare } = this.vectors;
    range.copy(r, b);
    if (this.first) subtractApplied(range, A, x, r);
    const residualNorm = normOf(range, r);
    const norm = damping > 0 ? Math.hypot(residualNorm, damping * normOf(domain, x)) : residualNorm;
    this.norm = norm;
    if (norm === 0) return [{ residual: 0, tolerance: this.rtol, residualNorm }];

    const scale = unitScale(range.arithmetic, norm);
    scaleBy(range, r, scale);
    A.applyAdjoint(r, gradient);
    scaleBy(range, r, 1 / scale);
    if (damping > 0) addMultiple(domain, gradient, x, -damping * scale * damping);
    scaleBy(domain, gradient, 1 / (norm * scale));
    toUnitColumns?.apply(gradient, spare);
    // Judged in the caller's units alone, a column of small entries could be left unsolved.
    const gradients = (toUnitColumns ? [gradient, spare] : [gradient]).map((each) =>
      normOf(domain, each),
    );
    const first = this.first ?? { norm, gradients };
    this.first = first;
    const shares = gradients.map(
      (size, k) => size && (size / first.gradients[k]) * (norm / first.norm),
    );
    const residual = Math.max(...shares);
    const noise = ROUNDOFFS * range.arithmetic.unitRoundoff * (toUnitColumns ? 1 : this.sizeOfA);
    const isNoise = gradients[gradients.length - 1] <= noise;
    return [
      { residual, tolerance: isNoise ? Math.max(residual, this.rtol) : this.rtol, residualNorm },
    ];
  }

  keep(): void {
    this.problem.domain.copy(this.problem.x, this.vectors.x);
  }
}
