import {
  type Arithmetic,
  columnByColumn,
  givens,
  norms,
  papers,
  project,
  rotateRows,
  type Scalar,
  Small,
} from "@orthoblock/core";
import { noiseIn } from "../arnoldi/least-squares.js";
import { type CycleResult, type CycleTask, noCorrection } from "../driver/cycle.js";
import { restarted } from "../driver/restarted.js";
import type { Solver } from "../driver/solver.js";
import type { Steps } from "../driver/steps.js";

/** The upper triangle of an m×m matrix by rows, so that rotations and back substitution have unit stride. */
class PackedRows {
  private readonly entries: Small;

  constructor(
    private readonly arithmetic: Arithmetic,
    private readonly m: number,
  ) {
    this.entries = new Small(arithmetic, (m * (m + 1)) / 2, 1);
  }

  get(i: number, j: number): Scalar {
    return this.entries.get(this.index(i, j), 0);
  }

  set(i: number, j: number, x: Scalar): void {
    this.entries.set(this.index(i, j), 0, x);
  }

  /** Rotates the subdiagonal entry `sigma` of column i into the diagonal, in H and in `g`. */
  eliminate(i: number, sigma: Scalar, columns: number, g: Small): void {
    const rotation = givens(this.arithmetic, this.get(i, i), sigma);
    const rows = Small.of(this.arithmetic, 2, columns - i, (below, k) =>
      below && k === 0 ? sigma : this.get(i + below, i + k),
    );
    rotateRows(rows, 0, rotation);
    for (let k = 0; k < rows.cols; k++) {
      this.set(i, i + k, rows.get(0, k));
      if (k > 0) this.set(i + 1, i + k, rows.get(1, k));
    }
    rotateRows(g, i, rotation);
  }

  /** R⁻¹g, with the leading `columns` columns. */
  backSubstituted(g: Small, columns: number): Small {
    const { subtract, multiply, divide } = this.arithmetic;
    const y = g.resized(columns, 1);
    for (let i = columns - 1; i >= 0; i--) {
      let rest = y.get(i, 0);
      for (let k = i + 1; k < columns; k++)
        rest = subtract(rest, multiply(this.get(i, k), y.get(k, 0)));
      y.set(i, 0, divide(rest, this.get(i, i)));
    }
    return y;
  }

  private index(i: number, j: number): number {
    return i * this.m - (i * (i - 1)) / 2 + j - i;
  }
}

function* leanCycle(task: CycleTask): Steps<CycleResult> {
  const { space, operator, start: x, length: m } = task;
  const { arithmetic } = space;
  const { breakdownTolerance = noiseIn(arithmetic) } = task.settings;
  const W = task.columns("basis", m);
  const H = new PackedRows(arithmetic, m);
  const sigma = new Small(arithmetic, m + 1, 1);
  let approximation = noCorrection(task);
  let [j, largestColumn, invariant] = [0, 0, false];

  // The iteration phase. Step 0 only normalizes the residual.
  for (; ; j++) {
    let h = new Small(arithmetic, 0, 1);
    if (j > 0) {
      yield* operator.apply(W.column(j - 1), x);
      [h] = project(space, columnByColumn(W.slice(0, j)), x);
      for (let i = 0; i < j; i++) H.set(i, j - 1, h.get(i, 0));
    }
    const [norm] = space.reduce(norms(x));
    sigma.place(j, 0, norm);
    const unprojected = h.above(norm).norm();
    if (!Number.isFinite(unprojected)) return { approximation, fault: "non-finite" };
    if (j > 0) largestColumn = Math.max(largestColumn, unprojected);
    invariant = j > 0 && norm.magnitude(0, 0) <= breakdownTolerance * unprojected;
    if (invariant || j === m) break;
    space.solveRight(x, norm);
    space.copy(W.column(j), x);
  }

  // The solution phase. Only now does the driver hear of the iterations.
  const basis = W.slice(0, j);
  const g = sigma.resized(1, 1).resized(j + 1, 1);
  for (let i = 0; i < j; i++) {
    H.eliminate(i, sigma.get(i + 1, 0), j, g);
    const singular = arithmetic.magnitude(H.get(i, i)) <= noiseIn(arithmetic) * largestColumn;
    if (!singular) {
      approximation = {
        reductions: [g.magnitude(i + 1, 0) / sigma.magnitude(0, 0)],
        combination: () => ({ Z: W.slice(0, i + 1), y: H.backSubstituted(g, i + 1) }),
      };
    }
    const verdict = yield* task.report(approximation);
    if (singular) return { approximation, basis, fault: "breakdown" };
    if (verdict === "stopped") return { approximation, basis };
  }
  return { approximation, basis, fault: invariant ? "breakdown" : undefined };
}

/**
 * MGS-GMRES in the organization of Hanson and Kincaid: one scratch vector, no column for the last
 * basis vector, H in packed rows, and all rotations after the cycle. So a cycle always runs to its end,
 * even past the iteration that meets the tolerance.
 *
 * It departs from the paper in three ways. The residual of step 0 is formed by the driver, through the
 * same call site of A. The threshold δ, here `breakdownTolerance`, is relative, so that the scale of A
 * does not matter. The stagnation test is relative to each cycle's own start.
 */
export const lean: Solver = restarted({
  id: "lean",
  aliases: ["single-call-site", "Hanson-Kincaid"],
  facts: {
    summary: "MGS-GMRES with packed H and rotations after the cycle",
    paper: papers.organization,
  },
  takes: ["breakdownTolerance"],
  defaults: { stagnationTolerance: 2 ** -26 },
  cycle: () => leanCycle,
});
