import {
  addProduct,
  type Block,
  InputError,
  papers,
  Small,
  type Space,
  scaleBy,
  unitScale,
} from "@orthoblock/core";
import { Arnoldi } from "./arnoldi.js";
import { type Cycle, gmresCycle } from "./gmres-cycle.js";
import type { LinearSystem, Outcome, Reason, Solver, SolverSettings } from "./solver.js";
import { normOf, WorkingOperator } from "./working-operator.js";

/** Cycles in a row without a new least residual, after which rounding has taken over. */
const MOST_STALLS: number = 3;
/** A residual must fall by this many roundoffs to count as smaller. */
const LEAST_GAIN: number = 8;
/** After an estimate has promised too much, later cycles aim lower by this factor. */
const TIGHTENING: number = 0.25;

/** The state of one restarted solve. */
class Restarts {
  private readonly V: Block;
  /** The latest iterate. With a left preconditioner it may be worse than `system.x` for a while. */
  private readonly current: Block;
  private readonly spare: Block;
  private readonly operator: WorkingOperator;
  private readonly tolerance: number;
  private readonly history: number[] = [];
  private stopped: boolean = false;
  private aim: number = 1;

  constructor(
    private readonly space: Space,
    private readonly system: LinearSystem,
    private readonly settings: SolverSettings,
    private readonly bNorm: number,
    workspace: Block,
  ) {
    this.V = workspace.slice(2);
    this.current = workspace.column(0);
    this.spare = workspace.column(1);
    this.operator = new WorkingOperator(space, system, this.spare);
    this.tolerance = Math.max(settings.rtol, settings.atol / bNorm);
  }

  private get iterations(): number {
    return this.history.length - 1;
  }

  run(): Outcome {
    const { space, system, history } = this;
    const progress = 1 - LEAST_GAIN * space.arithmetic.unitRoundoff;
    space.copy(this.current, system.x);
    let residual = system.guessed ? this.computeResidual() : this.takeBAsResidual();
    let best = residual;
    let [leastStart, stalls] = [Number.POSITIVE_INFINITY, 0];
    let futile: Reason | undefined;
    history.push(residual);
    const finish = (reason: Reason): Outcome => ({
      reason,
      iterations: this.iterations,
      relativeResidual: best,
      history,
    });

    for (;;) {
      if (best <= this.tolerance) return finish("converged");
      if (!Number.isFinite(residual)) return finish("non-finite");
      if (this.stopped) return finish("stopped");
      if (this.iterations >= this.settings.maxIterations) return finish("iteration-limit");
      if (futile) return finish(futile);

      const startNorm = this.prepareStart(residual);
      if (!Number.isFinite(startNorm)) return finish("non-finite");
      if (startNorm === 0) return finish("breakdown");
      stalls = startNorm < leastStart * progress ? 0 : stalls + 1;
      leastStart = Math.min(leastStart, startNorm);
      if (stalls >= MOST_STALLS) return finish("stagnation");

      const { end, reduction } = this.cycle(residual, startNorm);
      if (end === "non-finite") return finish("non-finite");
      // The next cycle would start from the same residual, and do the same.
      if (reduction >= progress) futile = end === "breakdown" ? "breakdown" : "stagnation";
      if (end === "watcher") this.aim *= TIGHTENING;

      residual = this.computeResidual();
      if (residual < best * progress || residual <= this.tolerance) {
        best = residual;
        space.copy(system.x, this.current);
      }
    }
  }

  /** Where the true residual is kept: in the first basis column, unless it must be preconditioned. */
  private get r(): Block {
    return this.system.left ? this.spare : this.V.column(0);
  }

  private takeBAsResidual(): number {
    this.space.copy(this.r, this.system.b);
    return 1;
  }

  /** r ← b − Ax. Returns ‖r‖/‖b‖. */
  private computeResidual(): number {
    const { space, system, r } = this;
    system.A.apply(this.current, r);
    scaleBy(space, r, -1);
    addProduct(space, r, system.b, Small.identity(space.arithmetic, 1));
    return normOf(space, r) / this.bNorm;
  }

  /** Puts the start vector in the first basis column, and returns its norm. */
  private prepareStart(residual: number): number {
    const { left } = this.system;
    if (!left) return residual * this.bNorm;
    left.apply(this.r, this.V.column(0));
    return normOf(this.space, this.V.column(0));
  }

  /** Runs one cycle and adds its correction to the current iterate. */
  private cycle(residual: number, startNorm: number): Cycle {
    const { space, settings, V } = this;
    const startScale = unitScale(space.arithmetic, startNorm);
    scaleBy(space, V.column(0), startScale);
    const length = Math.min(V.cols - 1, settings.maxIterations - this.iterations);
    const arnoldi = new Arnoldi(space, this.operator, V.slice(0, length + 1), settings);
    const cycle = gmresCycle(arnoldi, (reduction) => this.record(residual * reduction));
    if (cycle.end !== "non-finite") {
      this.correct(cycle.y.scaled(space.arithmetic.from(this.operator.scale / startScale)));
    }
    return cycle;
  }

  /** Notes one iteration, and says whether its cycle should end. */
  private record(relativeResidual: number): boolean {
    const { onIteration } = this.settings;
    this.history.push(relativeResidual);
    if (onIteration) {
      this.space.flush();
      const stop = (): void => {
        this.stopped = true;
      };
      onIteration({ iteration: this.iterations, relativeResidual, stop });
    }
    return this.stopped || relativeResidual <= this.tolerance * this.aim;
  }

  /** x ← x + right·V·y */
  private correct(y: Small): void {
    const { space, current, spare, V } = this;
    const { right } = this.system;
    // Summed apart from x, the correction costs x one rounding and not one for each column.
    space.clear(spare);
    addProduct(space, spare, V.slice(0, y.rows), y);
    right?.apply(spare, V.column(0));
    addProduct(space, current, right ? V.column(0) : spare, Small.identity(space.arithmetic, 1));
  }
}

/**
 * Restarted GMRES on any skeleton and muscle. Besides b and x it stores restart + 3 vectors. A cycle
 * ends on the recurrence's estimate, but only the true residual b − Ax ends the solve.
 */
export const gmres: Solver = {
  id: "gmres",
  aliases: ["GMRES(m)"],
  facts: { summary: "Restarted GMRES on any skeleton and muscle", paper: papers.gmresRoutines },
  solve(space, system, settings): Outcome {
    const bNorm = normOf(space, system.b);
    if (!Number.isFinite(bNorm)) {
      throw new InputError(`the norm of b is not finite in ${space.arithmetic.id}; scale b down`);
    }
    if (bNorm === 0 || !system.guessed) space.clear(system.x);
    if (bNorm === 0)
      return { reason: "converged", iterations: 0, relativeResidual: 0, history: [0] };

    const workspace = space.allocate(
      Math.min(settings.restart, space.rows, settings.maxIterations) + 3,
    );
    const outcome = new Restarts(space, system, settings, bNorm, workspace).run();
    space.release(workspace);
    return outcome;
  },
};
