import {
  type Factorization,
  factorBlocks,
  InputError,
  type Muscle,
  orthonormalOf,
  type Skeleton,
} from "@orthoblock/core";
import { houseQr } from "@orthoblock/muscles";
import { demand, type Failure, Violation } from "./failure.js";
import { type Range, statedRange, type Variables } from "./formula.js";
import { watchedSkeleton } from "./process-rules.js";
import { type ConformanceOptions, rowsOf, settingsOf } from "./settings.js";
import { checkStatedBound } from "./stated-bound.js";
import {
  describeInput,
  type Input,
  type Result,
  runTrial,
  type Setting,
  type Subject,
} from "./trial.js";

export interface SkeletonConformanceOptions extends ConformanceOptions {
  /** Each is paired with the skeleton; by default Householder QR alone. */
  readonly muscles?: readonly Muscle[];
  /** For many pairs: only ragged blocks, one column and the count of reductions. */
  readonly quick?: boolean;
  /**
   * For many pairs: each runs with one back end and arithmetic only, the muscles taking these in
   * turn from this number on. Give each skeleton its own number, and every muscle meets them all.
   */
  readonly turn?: number;
}

/** An input, and what to do with it beyond `runTrial`. */
type Trial = readonly [input: Input, run: (setting: Setting) => unknown];

/** An input that is as tall as the options say, unless it has rows of its own. */
type Shape = Omit<Input, "rows"> & { readonly rows?: number };

const COUNTED_WIDTHS: readonly number[] = [1, 2, 5];
const OTHER_BLOCKS: readonly Shape[] = [
  { rows: 1, widths: [1] },
  { rows: 4, widths: [4] },
  { widths: [4], defect: ["zero", 0] },
  { widths: [4], defect: ["zero", 2] },
  { widths: [4], defect: ["repeated", 2] },
];

const QUICK_MATRICES: readonly Shape[] = [{ widths: [3, 3, 1] }, { widths: [1] }];
const ALL_MATRICES: readonly Shape[] = [
  ...QUICK_MATRICES,
  { widths: [1, 3, 2, 1] },
  { widths: [3] },
  { rows: 6, widths: [2, 2, 2] },
  { widths: [2, 2, 2], defect: ["zero", 0] },
  { widths: [2, 2, 2], defect: ["zero", 3] },
  { widths: [2, 2, 2], defect: ["zero", 4] },
  { widths: [2, 2, 2], defect: ["repeated", 3] },
];

function muscleSubject(muscle: Muscle): Subject {
  return {
    id: muscle.id,
    orthonormal: muscle.orthonormal ?? "columns",
    defaultSketch: muscle.defaultSketch,
    fillsOrthogonally: true,
    factor(space, basis, X): Factorization {
      space.setRows(basis, 0, X);
      return muscle.factor(space, basis);
    },
  };
}

function pairSubject(skeleton: Skeleton, muscle: Muscle): Subject {
  const defaultSketch = skeleton.defaultSketch ?? muscle.defaultSketch;
  const orthonormal = orthonormalOf(skeleton, { muscle });
  return {
    id: `${skeleton.id}∘${muscle.id}`,
    orthonormal,
    defaultSketch,
    // The muscle that fills a zero column does not see the earlier blocks.
    fillsOrthogonally: false,
    factor(space, basis, X, { widths, defect, isHard }): Result {
      let rejected = false;
      const factor: Muscle["factor"] = (within, block) => {
        const result = muscle.factor(within, block);
        rejected ||= result.accepted < block.cols;
        return result;
      };
      const muscles = { muscle: skeleton.passesSingularBlocks ? { ...muscle, factor } : muscle };
      const sketched = defaultSketch ? space.withSketch(defaultSketch(X.rows, X.cols)) : space;
      // As in the check of the result, a repeated column leaves only rounding noise to factor.
      const watched = watchedSkeleton(skeleton, X, defect?.[0] === "repeated" ? defect[1] : X.cols);
      // The watch allows errors of order u only, which a correction of a hard block exceeds.
      if (isHard) space.setRows(basis, 0, X);
      const result = factorBlocks(isHard ? skeleton : watched, sketched, basis, widths, muscles);
      // Pythagoras' theorem fails on a basis that is not orthonormal.
      return { ...result, excused: rejected || orthonormal === "none" };
    },
  };
}

function rangeOf({ facts }: Muscle | Skeleton, variables: Variables): Range {
  try {
    return statedRange(facts?.reductions, variables);
  } catch (error) {
    throw error instanceof InputError ? new Violation("reductions", error.message) : error;
  }
}

function checkCount(counted: number, { least, most }: Range, { facts }: Muscle | Skeleton): void {
  const stated = counted < least ? least : most;
  const message = `${counted} counted, but "${facts?.reductions}" gives ${stated}`;
  demand(counted >= least && counted <= most, "reductions", message);
}

/** Checks what block k + 1 adds to the reductions of k blocks of s columns. */
function steadyState(
  skeleton: Skeleton,
  muscle: Muscle,
  rows: number,
  k: number,
  s: number,
): Trial {
  const subject = pairSubject(skeleton, muscle);
  const blocks = (count: number): Input => ({
    rows,
    widths: Array(count).fill(s),
    cutFrom: (k + 1) * s,
  });
  return [
    blocks(k + 1),
    (setting): void => {
      const added =
        runTrial(subject, setting, blocks(k + 1)) - runTrial(subject, setting, blocks(k));
      if (Number.isNaN(added)) return;
      // A muscle whose count depends on the data leaves a range for M.
      const M = rangeOf(muscle, { s });
      const { least } = rangeOf(skeleton, { s, k, M: M.least });
      const { most } = rangeOf(skeleton, { s, k, M: M.most });
      checkCount(added, { least, most }, skeleton);
    },
  ];
}

function failuresOf({ id }: Subject, trials: readonly Trial[], settings: Setting[]): Failure[] {
  return settings.flatMap((setting) =>
    trials.flatMap(([input, run]) => {
      try {
        run(setting);
        return [];
      } catch (error) {
        const { rule, message } =
          error instanceof Violation ? error : new Violation("runs", `${error}`);
        const { backend, arithmetic } = setting;
        return [
          {
            method: id,
            backend,
            arithmetic: arithmetic.id,
            input: describeInput(input),
            rule,
            message,
          },
        ];
      }
    }),
  );
}

function plainTrials(subject: Subject, rows: number, shapes: readonly Shape[]): Trial[] {
  return shapes
    .map((shape) => ({ rows, ...shape }))
    .map((input) => [input, (setting) => runTrial(subject, setting, input)]);
}

function atStatedBound(subject: Subject, { facts }: Muscle | Skeleton, input: Input): Trial {
  return [input, (setting) => checkStatedBound(subject, facts, setting, input)];
}

/** A skeleton's bound presumes such a muscle. */
function isAlwaysStable({ facts, orthonormal = "columns" }: Muscle): boolean {
  const isExact = facts?.lossOfOrthogonality === "u" && orthonormal === "columns";
  return isExact && facts.holdsFor === "any κ";
}

function checkKind(kind: string, method: unknown, member: string): void {
  if (typeof Object(method)[member] === "function") return;
  throw new InputError(`a ${kind} must be an object with the function "${member}"`);
}

/**
 * Holds a muscle to its contract on every back end and in every arithmetic, and returns what it
 * broke: nothing, if all is well.
 *
 * @example
 * assert.deepEqual(checkMuscle(myMuscle), []);
 */
export function checkMuscle(muscle: Muscle, options: ConformanceOptions = {}): Failure[] {
  checkKind("muscle", muscle, "factor");
  const subject = muscleSubject(muscle);
  const rows = rowsOf(options);
  const counted = COUNTED_WIDTHS.map((s): Input => ({ rows, widths: [s] })).map(
    (input): Trial => [
      input,
      (setting) =>
        checkCount(
          runTrial(subject, setting, input),
          rangeOf(muscle, { s: input.widths[0] }),
          muscle,
        ),
    ],
  );
  return failuresOf(
    subject,
    [
      ...counted,
      ...plainTrials(subject, rows, OTHER_BLOCKS),
      atStatedBound(subject, muscle, { rows, widths: [6] }),
    ],
    settingsOf(options),
  );
}

/** As `checkMuscle`, for a skeleton. Each call of its process is checked too. */
export function checkSkeleton(
  skeleton: Skeleton,
  options: SkeletonConformanceOptions = {},
): Failure[] {
  const { muscles = [houseQr], quick, turn } = options;
  checkKind("skeleton", skeleton, "start");
  if (muscles.length === 0) throw new InputError("nothing to check: the list of muscles is empty");
  if (turn !== undefined && !(Number.isInteger(turn) && turn >= 0)) {
    throw new InputError(`turn must be a whole number, got ${turn}`);
  }
  const [settings, rows] = [settingsOf(options), rowsOf(options)];
  return muscles.flatMap((muscle, k) => {
    checkKind("muscle", muscle, "factor");
    const subject = pairSubject(skeleton, muscle);
    const trials = [
      steadyState(skeleton, muscle, rows, 3, 2),
      ...(quick ? [] : [steadyState(skeleton, muscle, rows, 4, 1)]),
      ...plainTrials(subject, rows, quick ? QUICK_MATRICES : ALL_MATRICES),
      ...(!quick && isAlwaysStable(muscle)
        ? [atStatedBound(subject, skeleton, { rows, widths: [2, 2, 2, 2] })]
        : []),
    ];
    const own = turn === undefined ? settings : [settings[(turn + k) % settings.length]];
    return failuresOf(subject, trials, own);
  });
}
