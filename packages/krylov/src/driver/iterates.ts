import { type Block, InputError, norms, type Space, scaleBy } from "@orthoblock/core";
import { addBlock, inFieldOf, magnitudes, normsOf } from "./columns.js";
import type { Accuracy } from "./outcome.js";
import type { SolverSettings } from "./settings.js";
import type { Steps } from "./steps.js";
import type { LinearSystem } from "./system.js";
import type { Workspace } from "./workspace.js";

/** A residual must fall by this many roundoffs to count as smaller. */
export const LEAST_GAIN: number = 8;

/** The state of one right-hand side. */
export interface Iterate {
  readonly b: Block;
  readonly normOfB: number;
  /** The iterate of least true residual so far. */
  readonly best: Block;
  accuracy: Accuracy;
  /** Cycles since `best` was last replaced. Rounding may move the residual in each of them. */
  age: number;
  converged: boolean;
  /** The latest iterate. With a left preconditioner, or in FOM, it may be worse for a while. */
  readonly latest: Block;
  /** Its relative residual: the true one, or between implicit restarts the estimate. */
  residual: number;
  initialResidual: number;
}

/** Keeps the iterates, and is the only judge of convergence, by their true residuals. */
export class Iterates {
  readonly all: readonly Iterate[];
  /** Those that have not converged. */
  open: Iterate[];
  private readonly R: Block;

  constructor(
    private readonly space: Space,
    private readonly system: LinearSystem,
    private readonly settings: SolverSettings,
    private readonly workspace: Workspace,
  ) {
    const { b, x } = system;
    const latest = workspace.columns(space, "iterates", b.cols);
    this.R = workspace.columns(space, "residuals", b.cols);
    this.all = normsOf(space, b).map((normOfB, j) => {
      if (!Number.isFinite(normOfB)) {
        throw new InputError(`the norm of b is not finite in ${space.arithmetic.id}; scale b down`);
      }
      if (normOfB === 0 || !system.guessed) space.clear(x.column(j));
      space.copy(latest.column(j), x.column(j));
      const residual = normOfB === 0 ? 0 : 1;
      return {
        b: b.column(j),
        normOfB,
        best: x.column(j),
        accuracy: { relativeResidual: residual, backwardError: residual },
        age: 0,
        converged: normOfB === 0,
        latest: latest.column(j),
        residual,
        initialResidual: residual,
      };
    });
    this.open = this.all.filter(({ converged }) => !converged);
  }

  /** The true residuals of the open iterates, side by side, until a cycle overwrites them. */
  get residuals(): Block {
    return this.R.slice(0, this.open.length);
  }

  get toleranceNeedsNormOfX(): boolean {
    return this.settings.stop.usesNormOfX && this.alpha !== 0;
  }

  /** The relative residual at which `iterate` has converged, if its norm is `normOfX`. */
  tolerance(iterate: Iterate, normOfX: number): number {
    const { stop, rtol, atol } = this.settings;
    const relative = stop.tolerance(rtol, this.perturbable(iterate, normOfX));
    return Math.max(relative, atol / iterate.normOfB);
  }

  /** Judges the initial guess. */
  *begin(): Steps {
    const { space, open, system } = this;
    if (!system.guessed) for (const [k, { b }] of open.entries()) space.copy(this.R.column(k), b);
    const sizes = system.guessed ? yield* this.computeResiduals() : open.map(() => [1, 0]);
    for (const [k, iterate] of open.entries()) {
      const [residual, normOfX] = sizes[k];
      iterate.residual = iterate.initialResidual = residual;
      iterate.accuracy = this.accuracyOf(iterate, normOfX);
      iterate.converged = residual <= this.tolerance(iterate, normOfX);
    }
    this.retireConverged();
  }

  /** Adds a column of `D` to each open iterate. */
  correct(D: Block): void {
    for (const [k, { latest }] of this.open.entries()) addBlock(this.space, latest, D.column(k));
  }

  /** ‖x + d‖ for each open iterate. It overwrites `D`. */
  normsIfCorrected(D: Block): number[] {
    for (const [k, { latest }] of this.open.entries()) addBlock(this.space, D.column(k), latest);
    return normsOf(this.space, D);
  }

  /** The accuracy of x + d for each open iterate. It overwrites `D`, and changes nothing else. */
  *accuraciesIfCorrected(D: Block): Steps<Accuracy[]> {
    const trials = this.open.map((iterate, k) => {
      addBlock(this.space, D.column(k), iterate.latest);
      return { ...iterate, latest: D.column(k) };
    });
    const R = this.workspace.columns(this.space, "trial residuals", D.cols);
    const sizes = yield* this.computeResiduals(trials, R);
    return sizes.map(([residual, normOfX], k) =>
      this.accuracyOf({ ...trials[k], residual }, normOfX),
    );
  }

  /** Judges the latest iterates, keeps those that are better, and returns their accuracies. */
  *verify(): Steps<Accuracy[]> {
    const { space } = this;
    const sizes = yield* this.computeResiduals();
    const accuracies = this.open.map((iterate, k) => {
      const [residual, normOfX] = sizes[k];
      iterate.residual = residual;
      const accuracy = this.accuracyOf(iterate, normOfX);
      // A huge x has a small backward error whatever its residual, so the latter is checked too.
      iterate.converged =
        residual <= Math.min(this.tolerance(iterate, normOfX), iterate.initialResidual);
      const progress = 1 - ++iterate.age * LEAST_GAIN * space.arithmetic.unitRoundoff;
      if (iterate.converged || residual < iterate.accuracy.relativeResidual * progress) {
        iterate.accuracy = accuracy;
        iterate.age = 0;
        space.copy(iterate.best, iterate.latest);
      }
      return accuracy;
    });
    this.retireConverged();
    return accuracies;
  }

  private get alpha(): number {
    return this.settings.normOfA ?? this.system.normOfA ?? 0;
  }

  /** (α‖x‖ + β)/‖b‖, where α = β = 0 stands for β = ‖b‖. */
  private perturbable({ normOfB }: Iterate, normOfX: number): number {
    const { alpha } = this;
    const beta = this.settings.normOfB ?? normOfB;
    if (alpha === 0 && beta === 0) return 1;
    return (alpha === 0 ? 0 : alpha * (normOfX / normOfB)) + beta / normOfB;
  }

  private accuracyOf(iterate: Iterate, normOfX: number): Accuracy {
    const { residual } = iterate;
    const backwardError = residual === 0 ? 0 : residual / this.perturbable(iterate, normOfX);
    return { relativeResidual: residual, backwardError };
  }

  /** r ← b − Ax for each open iterate. Returns ‖r‖/‖b‖ and ‖x‖, from one reduction. */
  private *computeResiduals(
    open: readonly Iterate[] = this.open,
    residuals: Block = this.residuals,
  ): Steps<[residual: number, normOfX: number][]> {
    const { space } = this;
    if (open.length === 0) return [];
    const fine = space.withArithmetic(inFieldOf(space, this.settings.residualPrecision));
    const lift = (column: Block): Block => {
      if (fine.arithmetic === space.arithmetic) return column;
      const lifted = this.workspace.columns(fine, "lifted", 1);
      space.copy(lifted, column);
      return lifted;
    };
    const same = fine.arithmetic === space.arithmetic;
    const R = same ? residuals : this.workspace.columns(fine, "fine residuals", open.length);
    for (const [k, { b, latest }] of open.entries()) {
      const r = R.column(k);
      yield { operator: this.system.A, X: lift(latest), Y: r };
      scaleBy(space, r, -1);
      addBlock(space, r, lift(b));
    }
    if (!same) space.copy(residuals, R);
    const [ofR, ...ofX] = space.reduce(norms(R), ...open.map(({ latest }) => norms(latest)));
    return magnitudes(ofR).map((norm, k) => {
      const normOfX = ofX[k].magnitude(0, 0);
      // Where A has an empty column, the residual does not show an x that is not finite.
      return [Number.isFinite(normOfX) ? norm / open[k].normOfB : Number.NaN, normOfX];
    });
  }

  private retireConverged(): void {
    let kept = 0;
    for (const [k, { converged }] of this.open.entries()) {
      if (converged) continue;
      if (kept < k) this.space.copy(this.R.column(kept), this.R.column(k));
      kept++;
    }
    this.open = this.open.filter(({ converged }) => !converged);
  }
}
