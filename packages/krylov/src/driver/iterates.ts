import { type Block, InputError, norms, type Space, scaleBy } from "@orthoblock/core";
import { type Candidates, Judge, type Measurement } from "../judge/judge.js";
import type { Log } from "../judge/log.js";
import { addBlock, inFieldOf, magnitudes, normsOf } from "./columns.js";
import type { Accuracy } from "./outcome.js";
import type { SolverSettings } from "./settings.js";
import type { Steps } from "./steps.js";
import type { LinearSystem } from "./system.js";
import type { Workspace } from "./workspace.js";

/** The state of one right-hand side. */
export interface Iterate {
  readonly b: Block;
  readonly normOfB: number;
  /** The iterate of least true residual so far. */
  readonly best: Block;
  /** The latest iterate. With a left preconditioner, or in FOM, it may be worse for a while. */
  readonly latest: Block;
  /** Its relative residual: the true one, or between implicit restarts the estimate. */
  residual: number;
}

/** ‖b − Ax‖/‖b‖, with the stopping rule's tolerance for it. */
export interface Measured extends Measurement {
  readonly accuracy: Accuracy;
}

/** Holds the iterates of Ax = b, and measures their true residuals for a judge. */
export class Iterates implements Candidates<Measured> {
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
    this.open = normsOf(space, b).map((normOfB, j) => {
      if (!Number.isFinite(normOfB)) {
        throw new InputError(`the norm of b is not finite in ${space.arithmetic.id}; scale b down`);
      }
      if (normOfB === 0 || !system.guessed) space.clear(x.column(j));
      space.copy(latest.column(j), x.column(j));
      const residual = normOfB === 0 ? 0 : 1;
      return { b: b.column(j), normOfB, best: x.column(j), latest: latest.column(j), residual };
    });
  }

  /** The true residuals of the open iterates, side by side, until a cycle overwrites them. */
  get residuals(): Block {
    return this.R.slice(0, this.open.length);
  }

  get toleranceNeedsNormOfX(): boolean {
    return this.settings.stop.usesNormOfX && this.alpha !== 0;
  }

  /** Measures the initial guesses, and hands them to a new judge. */
  *judgedWith(log: Log): Steps<Judge<Measured>> {
    const { space, open, system, settings } = this;
    if (!system.guessed) space.copy(this.R, system.b);
    const guessed = system.guessed && open.some(({ normOfB }) => normOfB > 0);
    const initial = guessed
      ? yield* this.measure()
      : open.map((iterate) => this.measured(iterate, iterate.residual, 0));
    return new Judge(this, initial, log, {
      maxIterations: settings.maxIterations * system.b.cols,
      unitRoundoff: space.arithmetic.unitRoundoff,
    });
  }

  /** The relative residual at which `iterate` has converged, if its norm is `normOfX`. */
  tolerance(iterate: Iterate, normOfX: number): number {
    if (iterate.normOfB === 0) return 0;
    const { stop, rtol, atol } = this.settings;
    const relative = stop.tolerance(rtol, this.perturbable(iterate, normOfX));
    return Math.max(relative, atol / iterate.normOfB);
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
    return (yield* this.computeResiduals(trials, R)).map(({ accuracy }) => accuracy);
  }

  *measure(): Steps<Measured[]> {
    const measurements = yield* this.computeResiduals(this.open, this.residuals);
    for (const [k, { residual }] of measurements.entries()) this.open[k].residual = residual;
    return measurements;
  }

  keep(k: number): void {
    this.space.copy(this.open[k].best, this.open[k].latest);
  }

  narrow(stays: readonly boolean[]): void {
    let kept = 0;
    for (const k of stays.keys()) {
      if (!stays[k]) continue;
      if (kept < k) this.space.copy(this.R.column(kept), this.R.column(k));
      kept++;
    }
    this.open = this.open.filter((_, k) => stays[k]);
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

  private measured(iterate: Iterate, residual: number, normOfX: number): Measured {
    const backwardError = residual === 0 ? 0 : residual / this.perturbable(iterate, normOfX);
    const accuracy = { relativeResidual: residual, backwardError };
    return { residual, tolerance: this.tolerance(iterate, normOfX), accuracy };
  }

  /** r ← b − Ax for each of these iterates, measured in one reduction. */
  private *computeResiduals(open: readonly Iterate[], residuals: Block): Steps<Measured[]> {
    const { space } = this;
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
      const relative = open[k].normOfB === 0 ? 0 : norm / open[k].normOfB;
      // Where A has an empty column, the residual does not show an x that is not finite.
      return this.measured(open[k], Number.isFinite(normOfX) ? relative : Number.NaN, normOfX);
    });
  }
}
