import { type Block, type Space, unitScale } from "@orthoblock/core";
import { paigeMeasure } from "../arnoldi/paige-measure.js";
import type { Judge, Reason } from "../judge/judge.js";
import { withSketchFor } from "../randomized/sketching.js";
import type { Approximation } from "./approximation.js";
import { inFieldOf, largest } from "./columns.js";
import { CorrectionSystem } from "./correction-system.js";
import type { Cycle, CycleResult, CycleTask } from "./cycle.js";
import type { Iterates, Measured } from "./iterates.js";
import { columnsOf, type Job } from "./job.js";
import type { Verdict } from "./outcome.js";
import { type Accuracy, type CycleRecord, type Run, worstAccuracy } from "./outcome.js";
import type { SolverSettings } from "./settings.js";
import { StagnationWatch } from "./stagnation.js";
import type { Steps } from "./steps.js";
import type { LinearSystem } from "./system.js";
import { traceOf } from "./trace.js";
import type { Workspace } from "./workspace.js";

/** A backward error within this many roundoffs is all that x can hold. */
const ATTAINABLE: number = 64;

/**
 * The restart policy of the methods that build a basis. It is iterative refinement: compute r = b − Ax,
 * let a cycle solve A·d = r approximately, add d to x. The judge says when that is over.
 */
export class Restarts {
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
  private readonly space: Space;
  private readonly system: LinearSystem;
  private readonly settings: SolverSettings;
  private readonly workspace: Workspace;
  private readonly iterates: Iterates;
  private readonly judge: Judge<Measured>;

  constructor(
    job: Job,
    private readonly cycle: Cycle,
  ) {
    this.space = job.space;
    this.system = job.system;
    this.settings = job.settings;
    this.workspace = job.workspace;
    this.iterates = job.iterates;
    this.judge = job.judge;
    this.watch = new StagnationWatch(job.space.arithmetic, job.settings);
    this.inner = new CorrectionSystem(job.space, job.system, job.workspace);
  }

  *run(): Steps<Run> {
    for (;;) {
      const limited = this.exhausted && this.failure !== "non-finite";
      const reason = this.judge.ending(limited ? "iteration-limit" : this.failure);
      if (reason) return this.outcome(reason);
      this.failure = this.resumed ? undefined : yield* this.startFromTrueResidual();
      if (!this.failure) yield* this.runCycle();
    }
  }

  private get exhausted(): boolean {
    return this.judge.iterationsLeft <= 0 || this.cycles.length >= this.settings.maxCycles;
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
    const { iterates, judge, inner, watch, resumed } = this;
    const before = judge.iterations;
    const residualBefore = largest(iterates.open.map(({ residual }) => residual));
    this.verdict = this.resumed = undefined;
    const result = yield* (resumed ?? this.cycle)(this.task());
    const record = this.recordOf(result, judge.iterations - before);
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
    if (record.end === "tolerance") judge.aimLower();
    Object.assign(record, worstAccuracy((yield* judge.verify()).map(({ accuracy }) => accuracy)));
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
    const { inner, settings, system, judge } = this;
    const before = judge.iterations;
    const { space } = inner;
    return {
      space: withSketchFor(space, (settings.restart + 1) * system.b.cols, settings),
      operator: inner,
      startNorms: inner.startNorms,
      start: inner.startFor(this.iterates.residuals),
      length: Math.min(settings.restart * system.b.cols, space.rows, judge.iterationsLeft),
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
    const { judge } = this;
    judge.note(largest(this.estimates(approximation)));
    if (this.settings.trace) {
      const trial = yield* this.trialCorrection(approximation);
      this.traced.push(worstAccuracy(yield* this.iterates.accuraciesIfCorrected(trial)));
    }
    const state = { iterations: judge.iterations - before, approximation, earlier: this.cycles };
    if (judge.stopped) this.verdict = "stopped";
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
    return this.estimates(approximation).every((estimate, k) =>
      this.judge.isPromising(estimate, iterates.tolerance(iterates.open[k], normsOfX[k])),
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
    const columns = columnsOf<never>(this.judge, reason);
    const limited =
      this.cyclesAreCoarser &&
      reason === this.failure &&
      !(reason === "stagnation" && this.watch.foresawStall(this.cycles)) &&
      worstAccuracy(columns).backwardError > ATTAINABLE * this.space.arithmetic.unitRoundoff;
    const limitedBy = limited ? this.inner.space.arithmetic.id : undefined;
    return { cycles: this.cycles, columns, limitedBy };
  }
}
