import { type Block, type Space, unitScale } from "@orthoblock/core";
import { paigeMeasure } from "../arnoldi/paige-measure.js";
import { withSketchFor } from "../randomized/sketching.js";
import { inFieldOf, largest } from "./columns.js";
import { CorrectionSystem } from "./correction-system.js";
import type { Approximation, Cycle, CycleResult, CycleTask, Verdict } from "./cycle.js";
import { Iterates } from "./iterates.js";
import type { Log } from "./log.js";
import {
  type Accuracy,
  type CycleRecord,
  type Reason,
  type Run,
  worstAccuracy,
} from "./outcome.js";
import type { SolverSettings } from "./settings.js";
import { StagnationWatch } from "./stagnation.js";
import type { Steps } from "./steps.js";
import type { LinearSystem } from "./system.js";
import { traceOf } from "./trace.js";
import type { Workspace } from "./workspace.js";

/** After an estimate has promised too much, later cycles aim lower by this factor. */
const TIGHTENING: number = 0.25;
/** A backward error within this many roundoffs is all that x can hold. */
const ATTAINABLE: number = 64;

/**
 * The one driver. It is iterative refinement: compute r = b − Ax, let a cycle solve A·d = r
 * approximately, add d to x. A cycle ends on its estimate, but only the true residual ends the solve.
 */
export class Restarts {
  private readonly iterates: Iterates;
  private readonly watch: StagnationWatch;

  private readonly cycles: CycleRecord[] = [];
  /** Of the running cycle's iterations, if they are traced. */
  private readonly traced: Accuracy[] = [];
  private inner: CorrectionSystem;
  /** The next cycle, if it starts from an implicit residual. */
  private resumed: Cycle | undefined;
  /** Why the running cycle was told to end. */
  private verdict: Verdict | undefined;
  /** Why no cycle should follow. */
  private failure: Reason | undefined;
  private aim: number = 1;
  private iterations: number = 0;

  constructor(
    private readonly space: Space,
    private readonly system: LinearSystem,
    private readonly settings: SolverSettings,
    private readonly workspace: Workspace,
    private readonly log: Log,
    private readonly cycle: Cycle,
  ) {
    this.iterates = new Iterates(space, system, settings, workspace);
    this.watch = new StagnationWatch(space.arithmetic, settings);
    this.inner = new CorrectionSystem(space, system, workspace);
  }

  *run(): Steps<Run> {
    yield* this.iterates.begin();
    this.log.begin(largest(this.iterates.all.map(({ residual }) => residual)));
    for (;;) {
      const reason = this.reasonToEnd();
      if (reason) return this.outcome(reason);
      this.failure = this.resumed ? undefined : yield* this.startFromTrueResidual();
      if (!this.failure) yield* this.runCycle();
    }
  }

  private get iterationsLeft(): number {
    return this.settings.maxIterations * this.system.b.cols - this.iterations;
  }

  private get exhausted(): boolean {
    return this.iterationsLeft <= 0 || this.cycles.length >= this.settings.maxCycles;
  }

  private get cyclesAreCoarser(): boolean {
    return this.inner.space.arithmetic.unitRoundoff > this.space.arithmetic.unitRoundoff;
  }

  /** The space of the next cycle. */
  private get cycleSpace(): Space {
    const { space, settings, cycles } = this;
    const precision = settings.cyclePrecision?.[cycles.length] ?? settings.cyclePrecision?.at(-1);
    return space.withArithmetic(inFieldOf(space, precision));
  }

  private reasonToEnd(): Reason | undefined {
    const { open } = this.iterates;
    if (open.length === 0) return "converged";
    const finite = open.every(({ residual }) => Number.isFinite(residual));
    if (!finite || this.failure === "non-finite") return "non-finite";
    if (this.log.stopped) return "stopped";
    return this.exhausted ? "iteration-limit" : this.failure;
  }

  private *startFromTrueResidual(): Steps<Reason | undefined> {
    const { cycleSpace } = this;
    const { open, residuals } = this.iterates;
    if (cycleSpace.arithmetic !== this.inner.space.arithmetic) {
      this.inner = new CorrectionSystem(cycleSpace, this.system, this.workspace);
    }
    const norms = open.map(({ residual, normOfB }) => residual * normOfB);
    const gains = yield* this.inner.begin(residuals, norms);
    if (!gains.every(Number.isFinite)) return "non-finite";
    if (gains.every((gain) => gain === 0)) return "breakdown";
    const preconditioned = open.map(({ residual }, k) => residual * gains[k]);
    return this.watch.hasStalled(open, preconditioned) ? "stagnation" : undefined;
  }

  private *runCycle(): Steps {
    const { iterates, inner, watch, resumed } = this;
    const before = this.iterations;
    const residualBefore = largest(iterates.open.map(({ residual }) => residual));
    this.verdict = this.resumed = undefined;
    const result = yield* (resumed ?? this.cycle)(this.task());
    const record = this.recordOf(result, this.iterations - before);
    this.cycles.push(record);
    if (result.fault === "non-finite") {
      this.failure = "non-finite";
      return;
    }
    yield* inner.correction(result.approximation.combination(), iterates.residuals);
    iterates.correct(iterates.residuals);

    const futile = watch.wasFutile(result, inner.space.arithmetic);
    if (!futile && this.resume(result, record)) return;
    if (futile && !resumed) this.failure = result.fault ?? "stagnation";
    if (this.cyclesAreCoarser) watch.holdToPromise(iterates.open, result);
    if (record.end === "tolerance") this.aim *= TIGHTENING;
    Object.assign(record, worstAccuracy(yield* iterates.verify()));
    if (this.settings.givesUp?.(record, residualBefore)) this.failure ??= "stagnation";
  }

  /** Arranges for the next cycle to do without b − Ax, if it may. */
  private resume(result: CycleResult, { end, estimate }: CycleRecord): boolean {
    const { inner, iterates } = this;
    const wanted = this.settings.restartResidual === "implicit" && iterates.open.length === 1;
    const possible =
      (end === "full" || end === "restart") &&
      this.cycleSpace.arithmetic === inner.space.arithmetic;
    if (!(wanted && possible && result.resume) || this.exhausted) return false;
    const scale = unitScale(inner.space.arithmetic, result.approximation.reductions[0]);
    inner.rescale(scale);
    this.resumed = result.resume(scale);
    iterates.open[0].residual = estimate;
    return true;
  }

  private task(): CycleTask {
    const { inner, settings, system, iterations: before } = this;
    const { space } = inner;
    return {
      space: withSketchFor(space, (settings.restart + 1) * system.b.cols, settings),
      operator: inner,
      startNorms: inner.startNorms,
      start: inner.startFor(this.iterates.residuals),
      length: Math.min(settings.restart * system.b.cols, space.rows, this.iterationsLeft),
      settings,
      columns: (name, count) => this.workspace.columns(space, `cycle's ${name}`, count),
      report: (approximation) => this.report(approximation, before),
    };
  }

  private estimates({ reductions }: Approximation): number[] {
    return this.iterates.open.map(({ residual }, k) => residual * reductions[k]);
  }

  /** Notes one iteration of the cycle that began after `before`, and says whether it should end. */
  private *report(approximation: Approximation, before: number): Steps<Verdict | undefined> {
    const { restartStrategy, restartTolerance } = this.settings;
    this.iterations++;
    this.log.add(largest(this.estimates(approximation)));
    if (this.settings.trace) {
      const trial = yield* this.trialCorrection(approximation);
      this.traced.push(worstAccuracy(yield* this.iterates.accuraciesIfCorrected(trial)));
    }
    const state = { iterations: this.iterations - before, approximation, earlier: this.cycles };
    if (this.log.stopped) this.verdict = "stopped";
    else if (yield* this.meetsTolerance(approximation)) this.verdict = "tolerance";
    else if (restartStrategy.isDue(state, restartTolerance)) this.verdict = "restart";
    return this.verdict;
  }

  private *trialCorrection(approximation: Approximation): Steps<Block> {
    const trial = this.workspace.columns(this.space, "trial", this.iterates.open.length);
    yield* this.inner.correction(approximation.combination(), trial);
    return trial;
  }

  private *meetsTolerance(approximation: Approximation): Steps<boolean> {
    const { iterates } = this;
    let normsOfX = iterates.open.map(() => 0);
    if (iterates.toleranceNeedsNormOfX) {
      normsOfX = iterates.normsIfCorrected(yield* this.trialCorrection(approximation));
    }
    return this.estimates(approximation).every(
      (estimate, k) => estimate <= this.aim * iterates.tolerance(iterates.open[k], normsOfX[k]),
    );
  }

  private recordOf(
    { approximation, fault, basis, steps }: CycleResult,
    iterations: number,
  ): CycleRecord {
    const estimate = largest(this.estimates(approximation));
    const record: CycleRecord = {
      iterations,
      end: fault ?? this.verdict ?? "full",
      estimate,
      ...(steps && { steps }),
      ...(this.settings.trace && {
        trace: traceOf(this.inner.space, this.traced.splice(0), basis),
      }),
    };
    if (!(this.settings.paigeMeasure && basis)) return record;
    return { ...record, paigeMeasure: paigeMeasure(this.inner.space, basis) };
  }

  private outcome(reason: Reason): Run {
    const columns = this.iterates.all.map(({ converged, accuracy }) => ({
      reason: converged ? "converged" : reason,
      ...accuracy,
    }));

    const limited =
      this.cyclesAreCoarser &&
      reason === this.failure &&
      !(reason === "stagnation" && this.watch.foresawStall(this.cycles)) &&
      worstAccuracy(columns).backwardError > ATTAINABLE * this.space.arithmetic.unitRoundoff;
    const limitedBy = limited ? this.inner.space.arithmetic.id : undefined;
    return { cycles: this.cycles, columns, limitedBy };
  }
}
