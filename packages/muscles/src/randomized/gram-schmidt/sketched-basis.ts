import { type Block, type Factorization, type Sketched, Small } from "@orthoblock/core";
import type { SketchedFactorization } from "../divide-by-sketch.js";
import { columnsOf, type Sketcher } from "../sketcher.js";
import { householderSolver } from "./direct-solvers.js";
import type { SmallSolve, SmallSolver } from "./small-solver.js";

export interface ProjectionOptions {
  /** `householderSolver` by default. */
  readonly solver?: SmallSolver;
  /** Projects on only this many of the latest columns. */
  readonly truncation?: number;
}

/** The finished columns Q of a basis, with their sketch S. */
export class SketchedBasis {
  private readonly S: Small;
  private readonly cuts: number[] = [0];
  private readonly solver: SmallSolver;
  private readonly truncation: number;
  private readonly solve: SmallSolve;

  constructor(
    private readonly sketcher: Sketcher,
    private readonly basis: Block,
    { solver = householderSolver, truncation = Number.POSITIVE_INFINITY }: ProjectionOptions,
  ) {
    this.S = new Small(sketcher.small, sketcher.size, basis.cols);
    [this.solver, this.truncation, this.solve] = [solver, truncation, solver(sketcher.space)];
  }

  get columns(): number {
    return this.cuts[this.cuts.length - 1];
  }

  /** X ← X − QC, where C minimizes ‖SC − P‖ for P = ΘX. Returns C, in the working precision. */
  project(X: Block, P: Small): Small {
    const { columns } = this;
    const first = Math.max(0, columns - this.truncation);
    const padding = new Small(X.arithmetic, first, X.cols);
    if (columns === 0) return padding;
    const cuts = [0, ...this.cuts.filter((cut) => cut > first).map((cut) => cut - first)];
    // A window that moves loses columns, so its solver starts afresh.
    const solve = first > 0 ? this.solver(this.sketcher.space) : this.solve;
    const C = solve(columnsOf(this.S, first, columns), P, cuts).in(X.arithmetic);
    this.sketcher.space.subtractProduct(X, this.basis.slice(first, columns), C);
    return padding.above(C);
  }

  /** P − SC: what the sketch of X − QC would be without rounding. */
  implicitSketch(P: Small, C: Small): Small {
    return P.minus(columnsOf(this.S, 0, C.rows).times(C.in(P.arithmetic)));
  }

  /** Adds a block. The columns that are made orthogonal cannot outnumber the rows of S. */
  append({ R, accepted: offered, sketched }: SketchedFactorization): Factorization {
    const { columns } = this;
    const accepted = Math.min(offered, this.S.rows - Math.min(columns, this.truncation));
    if (accepted < offered) R.set(accepted, accepted, R.arithmetic.zero);
    this.replace(columns, columnsOf(sketched.S, 0, accepted));
    if (accepted > 0) this.cuts.push(columns + accepted);
    return { R, accepted };
  }

  /** Overwrites the sketch of columns that nothing was projected on yet. */
  replace(from: number, S: Small): void {
    this.S.place(0, from, S.in(this.S.arithmetic));
  }

  sketched(): Sketched {
    return { sketch: this.sketcher.sketch, S: this.S.resized(this.S.rows, this.columns) };
  }
}
