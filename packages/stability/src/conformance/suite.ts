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
import { type ConformanceOptions, settingsOf } from "./settings.js";
import { describeInput, type Input, runTrial, type Setting, type Subject } from "./trial.js";

export interface SkeletonConformanceOptions extends ConformanceOptions {
  /** Each is paired with the skeleton; by default Householder QR alone. */
  readonly muscles?: readonly Muscle[];
  /** Runs only two small inputs, with the count of reductions: for many pairs. */
  readonly quick?: boolean;
}

/** An input, and what to do with it beyond `runTrial`. */
type Trial = readonly [input: Input, run: (setting: Setting) => unknown];

const ROWS: number = 20;

const COUNTED_BLOCKS: readonly Input[] = [1, 2, 5].map((s) => ({ rows: ROWS, widths: [s] }));
const OTHER_BLOCKS: readonly Input[] = [
  { rows: 1, widths: [1] },
  { rows: 4, widths: [4] },
  { rows: ROWS, widths: [4], defect: ["zero", 0] },
  { rows: ROWS, widths: [4], defect: ["zero", 2] },
  { rows: ROWS, widths: [4], defect: ["repeated", 2] },
];

const RAGGED: Input = { rows: ROWS, widths: [3, 3, 1] };
const OTHER_MATRICES: readonly Input[] = [
  RAGGED,
  { rows: ROWS, widths: [1, 3, 2, 1] },
  { rows: ROWS, widths: [1] },
  { rows: ROWS, widths: [3] },
  { rows: 6, widths: [2, 2, 2] },
  { rows: ROWS, widths: [2, 2, 2], defect: ["zero", 0] },
  { rows: ROWS, widths: [2, 2, 2], defect: ["zero", 3] },
  { rows: ROWS, widths: [2, 2, 2], defect: ["zero", 4] },
  { rows: ROWS, widths: [2, 2, 2], defect: ["repeated", 3] },
];

function muscleSubject(muscle: Muscle): Subject {
  return {
    id: muscle.id,
    orthonormal: muscle.orthonormal ?? "columns",
    fillsOrthogonally: true,
    mayBreakDown: false,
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
    // The muscle that fills a zero column does not see the earlier blocks.
    fillsOrthogonally: false,
    // Pythagoras' theorem fails on a basis that is not orthonormal.
    mayBreakDown: orthonormal === "none",
    factor(space, basis, X, widths): Factorization {
      const sketched = defaultSketch ? space.withSketch(defaultSketch(X.rows, X.cols)) : space;
      return factorBlocks(watchedSkeleton(skeleton, X), sketched, basis, widths, { muscle });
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
function steadyState(skeleton: Skeleton, muscle: Muscle, k: number, s: number): Trial {
  const subject = pairSubject(skeleton, muscle);
  const blocks = (count: number): Input => ({
    rows: ROWS,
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

function plainTrials(subject: Subject, inputs: readonly Input[]): Trial[] {
  return inputs.map((input) => [input, (setting) => runTrial(subject, setting, input)]);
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
  const counted = COUNTED_BLOCKS.map(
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
    [...counted, ...plainTrials(subject, OTHER_BLOCKS)],
    settingsOf(options),
  );
}

/** As `checkMuscle`, for a skeleton. Each call of its process is checked too. */
export function checkSkeleton(
  skeleton: Skeleton,
  options: SkeletonConformanceOptions = {},
): Failure[] {
  const { muscles = [houseQr], quick } = options;
  checkKind("skeleton", skeleton, "start");
  if (muscles.length === 0) throw new InputError("nothing to check: the list of muscles is empty");
  const settings = settingsOf(options);
  return muscles.flatMap((muscle) => {
    checkKind("muscle", muscle, "factor");
    const subject = pairSubject(skeleton, muscle);
    const trials = [
      steadyState(skeleton, muscle, 3, 2),
      ...(quick ? [] : [steadyState(skeleton, muscle, 4, 1)]),
      ...plainTrials(subject, quick ? [RAGGED] : OTHER_MATRICES),
    ];
    return failuresOf(subject, trials, settings);
  });
}
