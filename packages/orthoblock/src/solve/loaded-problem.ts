import type { Block, Field, FloatArray, Space } from "@orthoblock/core";
import {
  type Indefinite,
  type Outcome,
  type SolverOptions,
  type Steps,
  Workspace,
} from "@orthoblock/krylov";
import { checkFinite, checkNoColumnVanishes } from "../input/finite.js";
import type { DenseLike } from "../input/matrix.js";
import { stoppingTogether } from "../ranks.js";
import { readResult } from "../results.js";
import type { Setting } from "../setting.js";
import { openSpace } from "../spaces.js";
import { explain } from "./explain.js";
import { suspicionOf } from "./function-operator.js";
import { type LoadedOperators, loadOperators } from "./loaded-operators.js";
import { type Attempt, Course, isPlanned } from "./planning/course.js";
import type { Columns, Problem } from "./problem.js";

/** `Own` are the reasons that only some methods give, so a `switch` for the others needs no case for them. */
export interface SolveResult<Data extends FloatArray = Float64Array, Own extends Indefinite = never>
  extends Outcome<Own> {
  /**
   * The best iterate; for several right-hand sides, one column after the other. Its residual is never
   * larger than that of the initial guess.
   */
  readonly x: Data;
  /** In double-double, what float64 cannot hold: each number is `x[k] + low[k]`. */
  readonly low?: Data;
  /** If complex, `x` holds real and imaginary parts in turn. */
  readonly field: Field;
  /** Whether the true residual b − Ax meets the tolerance, for every right-hand side. */
  readonly converged: boolean;
  /** How the solve ended in one line, with what to try if it fell short. */
  readonly message: string;
  /** The preconditioner that was built; for `auto`, the one that it chose. */
  readonly preconditioner?: string;
  /** What ran, why and for how long, if the caller named no method or preconditioner. */
  readonly attempts?: readonly Attempt[];
  readonly backend: string;
  /** Global reductions of the whole solve. */
  readonly reductions: number;
}

/** A problem in a space: the matrix, the preconditioner's factors and the solver's vectors. */
export class LoadedProblem {
  readonly space: Space;
  private readonly workspace: Workspace = new Workspace();
  private loaded!: LoadedOperators;
  /** Of a solve that the caller has left to us. */
  private course?: Course;

  constructor(problem: Problem, rows: number, setting: Setting) {
    this.space = openSpace(rows, setting);
    try {
      this.start(problem);
    } catch (error) {
      this.space.close();
      throw error;
    }
  }

  *solve(
    { b, x0 }: Columns,
    overrides?: SolverOptions,
  ): Steps<SolveResult<FloatArray, Indefinite>> {
    const { space, workspace } = this;
    const before = space.reductions;
    const columns = {
      b: this.load("b", b),
      x: x0 ? this.load("x0", x0) : workspace.columns(space, "x0", b.cols),
      guessed: x0 !== undefined,
    };
    checkNoColumnVanishes(b, "b", space.arithmetic);
    const { settings } = this.loaded.problem;
    const options = stoppingTogether(space, { ...settings, ...overrides, workspace });
    const outcome = yield* this.course
      ? this.course.solve(columns, options)
      : this.loaded.problem.solver.solve(space, { ...this.loaded.operators, ...columns }, options);
    const { operators, preconditioner, problem } = this.loaded;
    const cause = suspicionOf(operators.A, operators.left, operators.right) ?? outcome.cause;
    const { data, low } = readResult(space, columns.x);
    return {
      x: data,
      ...(low && { low }),
      field: space.arithmetic.field,
      converged: outcome.reason === "converged",
      ...outcome,
      message: explain({ ...outcome, cause }, problem.solver.restarts),
      ...(preconditioner && { preconditioner }),
      backend: space.backend,
      reductions: space.reductions - before,
    };
  }

  /** Must come before the caller may change the matrix, or an update builds the preconditioner anew. */
  expectUpdates(): void {
    this.loaded.scopes.M.loaded.rememberPattern?.();
  }

  /** Takes another problem of this size and field. The solver's vectors stay. If it throws, nothing has changed. */
  update(problem: Problem, keep: boolean): void {
    if (this.course && isPlanned(this.space, problem)) this.course.update(problem, keep);
    else if (this.course || isPlanned(this.space, problem)) this.start(problem);
    else this.replace(problem, keep);
  }

  close(): void {
    this.space.close();
  }

  private start(problem: Problem): void {
    if (isPlanned(this.space, problem)) {
      this.course = new Course(this.space, problem, (next, keep) => this.replace(next, keep));
      return;
    }
    this.replace(problem);
    this.course = undefined;
  }

  /** @param keep - Absent unless the preconditioner is of the kind that it was. */
  private replace(problem: Problem, keep?: boolean): LoadedOperators {
    const old: LoadedOperators["scopes"] | undefined = this.loaded?.scopes;
    const earlier = old && keep !== undefined ? { M: old.M, keep } : undefined;
    this.loaded = loadOperators(this.space, problem, this.workspace, earlier);
    old?.A.release();
    if (this.loaded.scopes.M !== old?.M) old?.M.release();
    return this.loaded;
  }

  private load(name: string, columns: DenseLike): Block {
    checkFinite(columns, name, this.space.arithmetic);
    const block = this.workspace.columns(this.space, name, columns.cols);
    this.space.write(block, columns);
    return block;
  }
}
