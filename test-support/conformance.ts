// The conformance of the whole catalogues. It needs no test runner, so it also runs under mpirun.
import { float64 } from "@orthoblock/core";
import {
  type ConformanceOptions,
  checkMuscle,
  checkSkeleton,
  type Failure,
} from "@orthoblock/stability";
import { methods } from "orthoblock";

const { muscles, skeletons } = methods;

/** Both parts double the precision, and nothing has four times the digits of double-double. */
const needsTooManyDigits = ({ method, arithmetic, message }: Failure) =>
  /^rbgs-mp∘(mcholqr|rgs-mp|rhqr-mp)/.test(method) &&
  arithmetic.endsWith("double-double") &&
  message.includes("no arithmetic has twice the digits of");

export type Check = [name: string, failures: () => Failure[]];

/** Each muscle, and each skeleton with Householder QR: every input, back end and arithmetic. */
export const methodChecks = (options: ConformanceOptions = {}): Check[] => [
  ...muscles.map((muscle): Check => [`muscle ${muscle.id}`, () => checkMuscle(muscle, options)]),
  ...skeletons.map((each): Check => [`skeleton ${each.id}`, () => checkSkeleton(each, options)]),
];

/**
 * Each pair, on ragged blocks and one column, with its reductions: in float64 on the first back end,
 * and every third pair with one more back end and arithmetic, so that each method meets them all.
 * With ORTHOBLOCK_EXHAUSTIVE set every pair gets all of them, and every input.
 */
export const pairChecks = (options: ConformanceOptions = {}): Check[] =>
  skeletons.map((skeleton, turn) => {
    const first = { backends: options.backends?.slice(0, 1) ?? ["js"], arithmetics: [float64] };
    const runs = process.env.ORTHOBLOCK_EXHAUSTIVE
      ? [{}]
      : [
          { ...first, quick: true },
          { turn, quick: true, muscles: muscles.filter((_, k) => (k + turn) % 3 === 0) },
        ];
    const failures = () =>
      runs
        .flatMap((run) => checkSkeleton(skeleton, { ...options, muscles, ...run }))
        .filter((failure) => !needsTooManyDigits(failure));
    return [`${skeleton.id} with every muscle`, failures];
  });
