// Looks at A before the search, and balances it if that makes it much smaller.
import { isCsr, type Operator, type Space } from "@orthoblock/core";
import { Workspace } from "@orthoblock/krylov";
import type { Survey } from "@orthoblock/krylov/internal";
import { balancing, fromDense, naturalOrder } from "@orthoblock/sparse";
import { spreadOf } from "../ranks.js";
import type { CheckedOperator } from "../solve/operators.js";
import { type Probe, probe } from "./probe.js";

/** A balance must shrink the largest row by this factor, since it can also magnify residuals. */
const LEAST_GAIN: number = 8;
/** Each round halves the exponent of an imbalance, so these undo any that the range allows. */
const MOST_ROUNDS: number = 12;

/** D⁻¹AD, for the diagonal `d` of powers of two. */
interface Similar extends Probe {
  readonly d: Float64Array;
  readonly D: Operator;
  readonly operator: Operator;
}

function diagonalOperator(space: Space, data: Float64Array): Operator {
  const { first, rows } = space.share;
  const indices = naturalOrder(rows).map((i) => first + i);
  return space.sparseProduct({
    rows,
    cols: space.rows,
    indptr: naturalOrder(rows + 1),
    indices,
    data,
  });
}

/** Makes D⁻¹AD for the powers of two that are nearest to any factors, and within the range. */
function similarities(space: Space, A: Operator, seed: number): (factors: Float64Array) => Similar {
  const most = Math.floor(-Math.log2(space.arithmetic.smallestNormal) / 2) - 1;
  const workspace = new Workspace();
  return (factors) => {
    const d = factors.map((f) => 2 ** Math.max(-most, Math.min(most, Math.round(Math.log2(f)))));
    const [D, inverse] = [d, d.map((f) => 1 / f)].map((data) => diagonalOperator(space, data));
    const operator: Operator = {
      apply(X, Y): void {
        const image = workspace.columns(space, "image", X.cols);
        D.apply(X, Y);
        A.apply(Y, image);
        inverse.apply(image, Y);
      },
    };
    return { d, D, operator, ...probe(space, operator, seed) };
  };
}

/** Without the columns of A, evens out its rows: a damped power method for the Perron vector of |A|. */
function byProducts(
  first: Probe,
  similar: (factors: Float64Array) => Similar,
): Similar | undefined {
  let best: Similar | undefined;
  let latest: Probe & Pick<Similar, "d"> = { ...first, d: first.rowSizes.map(() => 1) };
  for (let round = 0, idle = 0; round < MOST_ROUNDS && idle < 2; round++) {
    const { d, rowSizes, leastRow, largestRow } = latest;
    const middle = Math.sqrt(leastRow) * Math.sqrt(largestRow);
    const next = similar(d.map((f, i) => f * Math.sqrt((rowSizes[i] || leastRow) / middle)));
    const bar = (best ?? first).largestRow;
    idle = next.largestRow < bar / 2 ? 0 : idle + 1;
    if (next.largestRow < bar) best = next;
    if (!Number.isFinite(next.largestRow)) break;
    latest = next;
  }
  return best;
}

/** The operator to search on, which is `A` or a balanced one, and what is known of it. */
export function surveyed(
  space: Space,
  A: Operator,
  given: CheckedOperator,
  seed: number,
): [Operator, Survey] {
  const first = probe(space, A, seed);
  const { hermitian, leastRow, largestRow } = first;
  const uneven = largestRow > leastRow * space.arithmetic.unitRoundoff ** -0.2;
  if (hermitian || !uneven || !Number.isFinite(largestRow)) return [A, { hermitian, leastRow }];

  const similar = similarities(space, A, seed);
  const best =
    typeof given === "function" || spreadOf(space)
      ? byProducts(first, similar)
      : similar(balancing(isCsr(given) ? given : fromDense(given), { diagonal: true }).colScale);
  if (!(best && LEAST_GAIN * best.largestRow <= largestRow)) return [A, { leastRow }];
  return [best.operator, { leastRow: best.leastRow, balanced: { D: best.D, norm: largestRow } }];
}
