import { type Block, type Field, type FloatArray, isCsr, type Space } from "@orthoblock/core";
import {
  inFieldOf,
  type LinearSystem,
  type Outcome,
  type SolverOptions,
  type Steps,
  Workspace,
} from "@orthoblock/krylov";
import { checkFinite } from "../input/finite.js";
import type { DenseLike } from "../input/matrix.js";
import { normOverRanks, spreadOf } from "../ranks.js";
import { readResult } from "../results.js";
import type { Setting } from "../setting.js";
import { openSpace } from "../spaces.js";
import { explain } from "./explain.js";
import { frobeniusNorm } from "./frobenius-norm.js";
import { loadOperator } from "./operators.js";
import { loadPreconditioning, roundedTo } from "./preconditioning.js";
import { type Columns, cyclePrecisionsOf, type Problem } from "./problem.js";

export interface SolveResult<Data extends FloatArray = Float64Array> extends Outcome {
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
  readonly backend: string;
  /** Global reductions of the whole solve. */
  readonly reductions: number;
}

/** On ranks, a callback that stops the solve on one of them stops it on all, one reduction later. */
function stoppingTogether(space: Space, options: SolverOptions): SolverOptions {
  const spread = spreadOf(space);
  if (!spread) return options;
  return {
    ...options,
    onIteration(state): void {
      let wanted = false;
      const stop = (): void => {
        wanted = true;
      };
      options.onIteration?.({ ...state, stop });
      if (spread.vote(wanted)) state.stop();
    },
  };
}

/** A problem in a space: the matrix, the preconditioner's factors and the solver's vectors. */
export class LoadedProblem {
  readonly space: Space;
  private readonly workspace: Workspace = new Workspace();
  private readonly operators: Omit<LinearSystem, "b" | "x">;
  private readonly preconditioner: string | undefined;

  constructor(
    private readonly problem: Problem,
    rows: number,
    setting: Setting,
  ) {
    const { A, preconditionerPrecision: own } = problem;
    const space = openSpace(rows, setting);
    this.space = space;
    try {
      const product = loadOperator(space, A, "A");
      const arithmetic = inFieldOf(space, own ?? cyclePrecisionsOf(problem)[0]);
      const M = loadPreconditioning(space.withArithmetic(arithmetic), problem.M, A);
      const { name, left, right } = own ? roundedTo(arithmetic, M, space, this.workspace) : M;
      const known = typeof A !== "function" && {
        normOfA: normOverRanks(space, frobeniusNorm(A)),
        entries: isCsr(A) && !setting.ranks ? A : undefined,
      };
      this.operators = { A: product, left, right, ...known };
      this.preconditioner = name;
    } catch (error) {
      space.close();
      throw error;
    }
  }

  *solve({ b, x0 }: Columns, overrides?: SolverOptions): Steps<SolveResult<FloatArray>> {
    const { space, workspace, preconditioner } = this;
    const { solver, settings } = this.problem;
    const before = space.reductions;
    const system = {
      ...this.operators,
      b: this.load("b", b),
      x: x0 ? this.load("x0", x0) : workspace.columns(space, "x0", b.cols),
      guessed: x0 !== undefined,
    };
    const options = stoppingTogether(space, { ...settings, ...overrides, workspace });
    const outcome = yield* solver.solve(space, system, options);
    const { data, low } = readResult(space, system.x);
    return {
      x: data,
      ...(low && { low }),
      field: space.arithmetic.field,
      converged: outcome.reason === "converged",
      ...outcome,
      message: explain(outcome),
      ...(preconditioner && { preconditioner }),
      backend: space.backend,
      reductions: space.reductions - before,
    };
  }

  close(): void {
    this.space.close();
  }

  private load(name: string, columns: DenseLike): Block {
    checkFinite(columns, name, this.space.arithmetic);
    const block = this.workspace.columns(this.space, name, columns.cols);
    this.space.write(block, columns);
    return block;
  }
}
