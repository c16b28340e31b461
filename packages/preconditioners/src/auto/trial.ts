import {
  addProduct,
  type Block,
  type CsrMatrix,
  type DenseMatrix,
  float64,
  inner,
  loadBlock,
  norms,
  type Operator,
  Random,
  Small,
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

/**
 * The distance from b to the span of AM⁻¹b, …, (AM⁻¹)ᵏb, for k = 0, 1, …: GMRES's residuals.
 *
 * @param x - If given, it receives the last iterate.
 */
function residualNorms(space: Space, A: Operator, M: Operator, b: Block, x?: Block): number[] {
  const [W, Z] = [space.allocate(STEPS), space.allocate(x ? STEPS : 1)]; // A·Z = W
  const history = [normOf(space, b)];
  for (let k = 0; k < STEPS && history[k] > GOAL * history[0]; k++) {
    const [w, z] = [W.column(k), Z.column(x ? k : 0)];
    M.apply(k === 0 ? b : W.column(k - 1), z);
    A.apply(z, w);
    // Twice is enough.
    for (let pass = 0; pass < 2 && k > 0; pass++) {
      const [h] = space.reduce(inner(W.slice(0, k), w));
      space.subtractProduct(w, W.slice(0, k), h);
      if (x) space.subtractProduct(z, Z.slice(0, k), h);
    }
    const inverseNorm = 1 / normOf(space, w);
    if (!(inverseNorm > 0 && Number.isFinite(inverseNorm))) break;
    for (const column of x ? [w, z] : [w]) scaleBy(space, column, inverseNorm);
    const [weight] = space.reduce(inner(w, b));
    space.subtractProduct(b, w, weight);
    if (x) addProduct(space, x, z, weight);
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

type Load = (space: Space) => Operator;

/** Runs `work` in float64, in a space of its own that frees the preconditioner again. */
function onTrial<T>(
  space: Space,
  matrix: CsrMatrix,
  load: Load,
  inRange: boolean,
  work: (space: Space, A: Operator, M: Operator, b: Block) => T,
): T | undefined {
  return space.withLocal(matrix.rows, (view) => {
    const local = view.withArithmetic(matrix.field === "complex" ? complex(float64) : float64);
    const M = unlessPivotFails(() => load(local));
    if (!M) return undefined;
    const [A, b] = [local.sparseProduct(matrix), loadBlock(local, rightHandSide(matrix))];
    if (!inRange) return work(local, A, M, b);
    const image = local.allocate(1);
    scaleBy(local, b, 1 / normOf(local, b));
    A.apply(b, image);
    return work(local, A, M, image);
  });
}

/**
 * Tries a preconditioner. Gives nothing if its factors have overflowed.
 *
 * @param inRange - Whether to take a right-hand side that a singular A can reach too.
 */
export function tryOut(
  space: Space,
  matrix: CsrMatrix,
  load: Load,
  inRange: boolean = false,
): Trial | undefined {
  return onTrial(space, matrix, load, inRange, (...trial) => judge(residualNorms(...trial)));
}

/** The true relative residual after a trial. On a singular A the recurrence may claim far less. */
export function attained(space: Space, matrix: CsrMatrix, load: Load, inRange: boolean): number {
  const residual = onTrial(space, matrix, load, inRange, (local, A, M, b) => {
    const [x, r] = [local.allocate(1), local.allocate(1)];
    local.clear(x);
    local.copy(r, b);
    const [normOfB] = residualNorms(local, A, M, r, x);
    A.apply(x, r);
    local.subtractProduct(r, b, Small.identity(local.arithmetic, 1));
    return normOf(local, r) / normOfB;
  });
  return residual ?? Number.NaN;
}
