import {
  type Block,
  type CsrMatrix,
  type DenseMatrix,
  float64,
  loadBlock,
  norms,
  type Operator,
  project,
  Random,
  type Space,
  scaleBy,
} from "@orthoblock/core";
import { complex } from "@orthoblock/precision";
import { unlessPivotFails } from "../pivot.js";

const STEPS: number = 10;
/** The reduction of the residual that forecasts are made for. */
const GOAL: number = 1e-8;

/** How a preconditioner did in a few steps. */
export interface Trial {
  /** The relative residual that was left. */
  readonly residual: number;
  /** The iterations that a solve would take at the rate of the later steps. */
  readonly forecast: number;
}

function normOf(space: Space, x: Block): number {
  return space.reduce(norms(x))[0].magnitude(0, 0);
}

/** The distance from b to the span of AM⁻¹b, …, (AM⁻¹)ᵏb, for k = 0, 1, …: GMRES's residuals. */
function residualNorms(space: Space, A: Operator, M: Operator, b: Block): number[] {
  const [W, z] = [space.allocate(STEPS), space.allocate(1)];
  const history = [normOf(space, b)];
  for (let k = 0; k < STEPS && history[k] > GOAL * history[0]; k++) {
    const w = W.column(k);
    M.apply(k === 0 ? b : W.column(k - 1), z);
    A.apply(z, w);
    const earlier = W.slice(0, k);
    project(space, [earlier, earlier], w); // Twice is enough.
    const inverseNorm = 1 / normOf(space, w);
    if (!(inverseNorm > 0 && Number.isFinite(inverseNorm))) break;
    scaleBy(space, w, inverseNorm);
    project(space, [w], b);
    history.push(normOf(space, b));
  }
  return history;
}

function judge(history: readonly number[]): Trial {
  const steps = history.length - 1;
  const residual = history[steps] / history[0];
  if (!(residual > GOAL)) return { residual, forecast: steps };
  const half = Math.floor(steps / 2);
  const digitsPerStep = Math.log10(history[half] / history[steps]) / (steps - half);
  if (!(digitsPerStep > 0)) return { residual, forecast: Number.POSITIVE_INFINITY };
  return { residual, forecast: steps + Math.log10(residual / GOAL) / digitsPerStep };
}

/** Random and positive, so it holds the smooth modes that slow a solve down. */
function rightHandSide({ rows, data }: CsrMatrix): DenseMatrix<Float64Array> {
  let largest = Number.MIN_VALUE;
  for (let k = 0; k < data.length; k++) largest = Math.max(largest, Math.abs(data[k]));
  // The root keeps both b and M⁻¹b far from overflow.
  const [size, random] = [Math.sqrt(largest), new Random(0)];
  const b = new Float64Array(rows).map((_, i) => size * (0.5 + random.uniform(i)));
  return { rows, cols: 1, data: b };
}

/**
 * Tries a preconditioner in float64, in a space of its own that frees it again. Gives nothing if its
 * factors have overflowed.
 */
export function tryOut(
  space: Space,
  A: CsrMatrix,
  load: (space: Space) => Operator,
): Trial | undefined {
  return space.withLocal(A.rows, (view) => {
    const local = view.withArithmetic(A.field === "complex" ? complex(float64) : float64);
    const M = unlessPivotFails(() => load(local));
    if (!M) return undefined;
    const b = loadBlock(local, rightHandSide(A));
    return judge(residualNorms(local, local.sparseProduct(A), M, b));
  });
}
