import { inner, type Operator, partsOf, Random, type Space } from "@orthoblock/core";
import { fillRandomly, normsOf } from "@orthoblock/krylov/internal";
import { spreadOf } from "../ranks.js";

/** What the products with a few random vectors show of an operator. */
export interface Probe {
  readonly hermitian: boolean;
  /** About the norms of this process's rows. */
  readonly rowSizes: Float64Array;
  /** Of the rows of all ranks that are not zero. */
  readonly leastRow: number;
  readonly largestRow: number;
}

const PROBES: number = 4;
/** Apart from the streams of the start vectors. */
const STREAM: number = 0xe1610000;

export function probe(space: Space, A: Operator, seed: number): Probe {
  const { arithmetic, share } = space;
  const both = space.allocate(2 * PROBES);
  const [X, Y] = [both.slice(0, PROBES), both.slice(PROBES)];
  for (let j = 0; j < PROBES; j++) fillRandomly(space, X.column(j), new Random(seed, STREAM + j));
  A.apply(X, Y);

  const parts = partsOf(arithmetic.field);
  const [column, rowSizes] = [new Float64Array(share.rows * parts), new Float64Array(share.rows)];
  const root = Math.sqrt(space.rows);
  for (let j = 0; j < PROBES; j++) {
    space.read(Y.column(j), column);
    for (let k = 0; k < column.length; k++) {
      const i = Math.floor(k / parts);
      rowSizes[i] = Math.max(rowSizes[i], root * Math.abs(column[k]));
    }
  }
  const overRanks = (own: number): Float64Array =>
    spreadOf(space)?.ranks.gather(Float64Array.of(own)) ?? Float64Array.of(own);
  const least = rowSizes.reduce((a, b) => (b > 0 ? Math.min(a, b) : a), Number.POSITIVE_INFINITY);

  // xᴴAy is about ‖Ay‖/√n for random x and y, and so is the conjugate of yᴴAx.
  const [G] = space.reduce(inner(X, Y));
  const skew = G.minus(G.adjoint());
  for (let j = 0; j < PROBES; j++) skew.set(j, j, arithmetic.zero);
  const usual = (PROBES * Math.max(...normsOf(space, Y))) / root;
  const u = Math.max(arithmetic.unitRoundoff, Number.EPSILON / 2);
  space.release(both);
  return {
    hermitian: skew.norm() <= Math.max(u ** 0.8, 32 * u) * usual,
    rowSizes,
    leastRow: Math.min(...overRanks(least)),
    largestRow: Math.max(...overRanks(rowSizes.reduce((a, b) => Math.max(a, b), 0))),
  };
}
