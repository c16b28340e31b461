import {
  type CsrLike,
  formatBytes,
  InputError,
  MemoryError,
  requireMemory,
  type Space,
} from "@orthoblock/core";
import { memoryLeft } from "@orthoblock/core/internal";
import { kernelsOf, VERDICTS } from "@orthoblock/kernels/internal";
import { NotPositiveDefiniteError, SingularMatrixError } from "./errors.js";
import { type Held, held } from "./held.js";
import { arraysOf, BYTES_A_ROW, isSingle, type Plan } from "./plan.js";

export interface FactorOptions {
  /** Cholesky, which never pivots. Otherwise LU, or LDLᴴ or LDLᵀ if A has that symmetry. */
  readonly cholesky?: boolean;
  /** Accepts a matrix however singular it is. */
  readonly anyRank?: boolean;
  /** In float32. By default as the space is. */
  readonly single?: boolean;
}

export interface Factors extends Held {
  /** 2 if they are complex. */
  readonly planes: number;
  /** Multiply-adds of a solve with one column. */
  readonly cost: number;
  /** Pivots that vanished and were replaced. Systems with a solution are solved all the same. */
  readonly nullity: number;
  /** How often a pivot was passed on to a later front. */
  readonly delays: number;
}

/** What WebAssembly can address. */
const WASM_BYTES: number = 2 ** 32;
/** Delayed pivots may take this much before the system is asked what it has left. */
const UNASKED_BYTES: number = 2 ** 28;
/** A null space is a few constants or rigid motions, not more than this share of the unknowns. */
const MOST_NULLITY: number = 0.25;

function requireRoom(plan: Plan, bytes: number): void {
  const what = `a factorization with ${plan.entries.toPrecision(3)} entries and ${plan.flops.toPrecision(3)} operations`;
  requireMemory(bytes, what);
  if (plan.machine.backend !== "wasm" || bytes < WASM_BYTES) return;
  throw new MemoryError(
    `not enough memory: ${what} needs ${formatBytes(bytes)}, and WebAssembly has ${formatBytes(WASM_BYTES)}`,
  );
}

function refusal(verdict: (typeof VERDICTS)[number], row: number, cholesky: boolean): Error {
  const place = `${row + 1} (counting from 1)`;
  switch (verdict) {
    case "other-pattern":
      return new InputError("the matrix does not have the pattern that was planned for");
    case "not-finite":
      return new InputError("a factorization needs finite entries, but A has a NaN or an infinity");
    case "not-hermitian":
      return new NotPositiveDefiniteError(
        "cholesky needs a symmetric or Hermitian matrix; lu takes any",
      );
    case "empty-row":
    case "empty-column":
      return new SingularMatrixError(
        `lu met a singular matrix: ${verdict.slice("empty-".length)} ${place} is zero; lstsq handles singular matrices`,
      );
    default:
      return cholesky
        ? new NotPositiveDefiniteError(
            `cholesky met a pivot that is not positive in row ${place}: the matrix is not positive definite; lu takes any`,
          )
        : new SingularMatrixError("lu overflowed: the matrix is singular or very badly scaled");
  }
}

/** The factors of a matrix with the pattern of the plan, which may be released afterwards. */
export function factor(space: Space, plan: Plan, A: CsrLike, options: FactorOptions = {}): Factors {
  const { cholesky = false, anyRank = false, single = isSingle(space) } = options;
  const kernels = kernelsOf(space);
  const { machine } = kernels;
  if (machine !== plan.machine) throw new InputError("the plan was made on another back end");
  const arrays = arraysOf(space, A);
  const { planes } = arrays;
  const bytes = plan.stored * planes * (single ? 4 : 8) + BYTES_A_ROW * A.rows;
  requireRoom(plan, bytes);

  const mayGrowLarge = A.rows ** 2 * planes * 8 > UNASKED_BYTES / 4;
  const spareBytes = Math.max(mayGrowLarge ? memoryLeft() - bytes : 0, UNASKED_BYTES);
  const given = {
    ...arrays,
    plan: plan.id,
    single,
    cholesky,
    spareBytes,
    refusesEmpty: !(anyRank || cholesky),
  };
  const threads = machine.threadsFor(plan.flops + 100 * plan.entries, kernels.threads);
  const made = machine.call(
    "factorSparse",
    given,
    threads,
    `factors of at least ${formatBytes(bytes)}`,
  );
  const verdict = VERDICTS[made.verdict];
  if (verdict !== "factored") throw refusal(verdict, made.row, cholesky);

  const factors = held(kernels, made.factors);
  if (!anyRank && made.zeros > Math.max(MOST_NULLITY * A.rows, Math.min(1, A.rows - 1), 0)) {
    factors.release();
    throw new SingularMatrixError(
      `lu met a singular matrix: its rank is ${A.rows - made.nulls} of ${A.rows}; lstsq handles singular matrices`,
    );
  }
  return {
    ...factors,
    planes,
    cost: 2 * plan.entries * planes ** 2,
    nullity: made.nulls,
    delays: made.delays,
  };
}
