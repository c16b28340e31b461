import {
  type Arithmetic,
  compose,
  type DenseMatrix,
  float64,
  InputError,
  type Muscle,
  type Skeleton,
} from "@orthoblock/core";
import { largestEntry, type MeasureOptions } from "../measures/operands.js";
import { closing, fastestSpace, type OpenSpace } from "../open-space.js";
import { type Outcome, outcomeOf } from "./outcome.js";
import { type Problem, problemOf } from "./problem.js";

/** A test matrix, with at least as many rows as columns. */
export interface SweepMatrix {
  readonly id: string;
  readonly matrix: DenseMatrix;
  /** In place of the sweep's. */
  readonly blockSize?: number;
}

export interface SweepOptions extends MeasureOptions {
  readonly matrices: readonly SweepMatrix[];
  /** `null` stands for the muscle alone on the whole matrix, which is also the default. */
  readonly skeletons?: readonly (Skeleton | null)[];
  readonly muscles: readonly Muscle[];
  /** Float64 by default. Complex follows from the matrix. */
  readonly precisions?: readonly Arithmetic[];
  /** 8 by default. */
  readonly blockSize?: number;
  /** The back end; by default the fastest for each precision. */
  readonly openSpace?: OpenSpace;
  /** Called with each cell as soon as it is known. */
  readonly onCell?: (cell: Cell, done: number, total: number) => void;
}

/** One entry of a sweep's result. Methods, matrices and precisions appear by their ids. */
export type Cell = Outcome & {
  readonly matrix: string;
  readonly precision: string;
  readonly skeleton: string | null;
  readonly muscle: string;
};

/** Ids in place of objects are the likely mistake. Each kind of object is known by a member. */
function checkList(name: string, list: unknown, member: string, ...others: unknown[]): void {
  if (Array.isArray(list) && list.every((entry) => entry?.[member] || others.includes(entry)))
    return;
  throw new InputError(`${name} must be an array of objects that each have "${member}"`);
}

function checkMatrix({ id, matrix }: SweepMatrix): void {
  const name = `matrix ${JSON.stringify(id)}`;
  if (Number.isNaN(largestEntry(matrix, name))) {
    throw new InputError(`${name} has an entry that is not finite`);
  }
  if (matrix.cols === 0 || matrix.rows < matrix.cols) {
    const needs = "at least one column, and as many rows as columns";
    throw new InputError(`${name} is ${matrix.rows}×${matrix.cols}, but a sweep needs ${needs}`);
  }
}

/** A sweep whose cells are computed on demand, for callers that share it out or may give it up. */
export interface SweepPlan {
  readonly total: number;
  /** Cell number `index` of `sweep`'s result. It is quickest to ask in rising order. */
  cellAt(index: number): Cell;
}

/** Checks the options of a sweep, and computes nothing yet. */
export function planSweep(options: Omit<SweepOptions, "onCell">): SweepPlan {
  const { matrices, skeletons = [null], muscles, precisions = [float64] } = options;
  const { openSpace = fastestSpace, threads } = options;
  checkList("matrices", matrices, "matrix");
  checkList("skeletons", skeletons, "start", null);
  checkList("muscles", muscles, "factor");
  checkList("precisions", precisions, "dot");
  for (const entry of matrices) checkMatrix(entry);
  // Composed beforehand, so that a bad block size is refused before any work.
  const pairs = matrices.map(({ blockSize = options.blockSize ?? 8 }) =>
    skeletons.flatMap((skeleton) =>
      muscles.map((muscle) => ({
        ids: { skeleton: skeleton?.id ?? null, muscle: muscle.id },
        method: skeleton ? compose(skeleton, muscle, { blockSize }) : muscle,
      })),
    ),
  );
  const perProblem = skeletons.length * muscles.length;
  const total = matrices.length * precisions.length * perProblem;
  let latest: { number: number; problem: Problem } | undefined;

  function cellAt(index: number): Cell {
    if (!(Number.isInteger(index) && index >= 0 && index < total)) {
      throw new InputError(`a sweep of ${total} cells has no cell ${index}`);
    }
    const number = Math.floor(index / perProblem);
    const k = Math.floor(number / precisions.length);
    const [{ id, matrix }, precision] = [matrices[k], precisions[number % precisions.length]];
    if (latest?.number !== number) {
      latest = { number, problem: problemOf(matrix, precision, options) };
    }
    const { problem } = latest;
    const { ids, method } = pairs[k][index % perProblem];
    const outcome = closing(
      openSpace(matrix.rows, { arithmetic: problem.arithmetic, threads }),
      (space) => outcomeOf(space, method, problem, options),
    );
    return { matrix: id, precision: precision.id, ...ids, ...outcome };
  }
  return { total, cellAt };
}

/**
 * Factors every matrix in every precision by every skeleton∘muscle, and measures the results. The
 * cells come in that order, the muscle changing fastest. A breakdown is a cell, and so is a method's
 * refusal of its input.
 *
 * @example
 * const cells = sweep({
 *   matrices: [{ id: "mine", matrix: X }],
 *   skeletons: [bcgs, bcgsIro],
 *   muscles: [cholQr, houseQr],
 *   blockSize: 4,
 * });
 */
export function sweep(options: SweepOptions): Cell[] {
  const { total, cellAt } = planSweep(options);
  return Array.from({ length: total }, (_, index) => {
    const cell = cellAt(index);
    options.onCell?.(cell, index + 1, total);
    return cell;
  });
}
