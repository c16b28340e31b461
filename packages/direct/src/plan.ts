import { type CsrLike, InputError, partsOf, QueuedSpace, type Space } from "@orthoblock/core";
import {
  asDoubles,
  asIndices,
  kernelFormat,
  kernelsOf,
  ORDERINGS,
  SYMMETRIES,
  whyNoWasm,
} from "@orthoblock/kernels/internal";
import { maximumProductMatching } from "@orthoblock/sparse";
import { type Held, held } from "./held.js";

/**
 * The order of elimination: by a method, or as a list of all rows counting from 0. `auto` takes minimum
 * degree, and nested dissection if that promises to repay its cost and then predicts less work.
 */
export type Order = "auto" | "minimum-degree" | "nested-dissection" | ArrayLike<number>;

export interface DirectOptions {
  /** `auto` by default. */
  readonly order?: Order;
}

/**
 * The order and the fronts for one pattern, which serve any values on it. Its predictions hold for
 * values of the same symmetry, and pivots that are delayed add to them.
 */
export interface Plan extends Held {
  readonly order: (typeof ORDERINGS)[number];
  readonly symmetry: (typeof SYMMETRIES)[number];
  /** Of L and U, or of L alone if A has a symmetry. */
  readonly entries: number;
  /** Real additions and multiplications. */
  readonly flops: number;
  /** The most that the factorization holds, in the precision of the space that planned it. */
  readonly bytes: number;
  /** The same in entries. */
  readonly stored: number;
}

/** Multiply-adds that take as long as analysing one entry. */
const ANALYSIS_COST: number = 400;
/** Indices, scales and the records of the fronts. */
export const BYTES_A_ROW: number = 64;

/** Whether there are kernels for this space. A plain one borrows those in WebAssembly. */
export function canFactor(space: Space): boolean {
  return space instanceof QueuedSpace && (space.backend === "native" || whyNoWasm() === undefined);
}

/** Arithmetics without kernels are factored in float64. */
export function isSingle({ arithmetic }: Space): boolean {
  return kernelFormat(arithmetic)?.entryBytes === 4;
}

export function arraysOf(
  space: Space,
  A: CsrLike,
): { planes: number; indptr: Int32Array; indices: Int32Array; values: Float64Array } {
  const { rows } = space;
  if (A.rows !== rows || A.cols !== rows) {
    throw new InputError(`a factorization needs a ${rows}×${rows} matrix, got ${A.rows}×${A.cols}`);
  }
  if (A.indptr.length !== rows + 1)
    throw new InputError("indptr must have one entry more than there are rows");
  const [indptr, indices] = [A.indptr, A.indices].map(asIndices);
  return { planes: partsOf(A.field), indptr, indices, values: asDoubles(A.data) };
}

export function checkOrder(order: Order): void {
  const isList = typeof order === "object" && order !== null && "length" in order;
  const named: readonly unknown[] = ORDERINGS.slice(0, -1);
  if (isList || named.includes(order)) return;
  throw new InputError(
    `order must be ${named.join(", ")} or a list of the rows, got ${String(order)}`,
  );
}

/**
 * Plans the factors of A. The values decide which unknowns pivot together, and whether large entries
 * are first matched to the diagonal.
 *
 * @param mayMatch - False for factors that must keep the diagonal.
 */
export function analyse(
  space: Space,
  A: CsrLike,
  { order = "auto" }: DirectOptions = {},
  mayMatch: boolean = true,
): Plan {
  checkOrder(order);
  const kernels = kernelsOf(space);
  const { machine } = kernels;
  const [arrays, none] = [arraysOf(space, A), new Int32Array(0)];
  const isNamed = typeof order === "string";
  const ordering = ORDERINGS.indexOf(isNamed ? order : "given");
  const given = { ...arrays, ordering, order: isNamed ? none : asIndices(order) };
  const threads = machine.threadsFor(ANALYSIS_COST * arrays.indices.length, kernels.threads);
  const what = "the plan of a factorization";
  let planned = machine.call("planFactors", { ...given, mayMatch, matching: none }, threads, what);
  if (planned.wantsMatching) {
    const matching = maximumProductMatching(A).colOrder;
    planned = machine.call("planFactors", { ...given, mayMatch: false, matching }, threads, what);
  }
  const { planes } = arrays;
  const stored = Math.ceil(planned.stored);
  return {
    ...held(kernels, planned.plan),
    order: ORDERINGS[planned.chosen],
    symmetry: SYMMETRIES[planned.symmetry],
    entries: planned.entries,
    flops: 2 * planes * planes * planned.work,
    bytes: stored * planes * (isSingle(space) ? 4 : 8) + BYTES_A_ROW * A.rows,
    stored,
  };
}
