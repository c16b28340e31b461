// The time of a heat map at the survey's size, from an evenly spread sample of its cells.
import { compose, type Muscle, type Skeleton } from "@orthoblock/core";
import { logscaled } from "@orthoblock/gallery";
import { sweep } from "@orthoblock/stability";
import { methods } from "orthoblock";
import type { Comparison, Settings } from "./timing.js";

const [ROWS, COLS, BLOCK_SIZE]: readonly number[] = [10000, 500, 10];
const CELLS_PER_REPEAT: number = 3;
/** Its multiples spread the sample over the muscles, whatever their number. */
const GOLDEN_RATIO: number = (Math.sqrt(5) - 1) / 2;

type Pair = readonly [Skeleton, Muscle];

function sampleOf(pairs: readonly Pair[], count: number): Muscle[] {
  return Array.from({ length: count }, (_, k) => {
    const at = Math.floor(((k + (((k + 1) * GOLDEN_RATIO) % 1)) / count) * pairs.length);
    return compose(...pairs[at], { blockSize: BLOCK_SIZE });
  });
}

export function* heatmap({ threads, repeats }: Settings): Generator<Comparison> {
  const matrices = [{ id: "logscaled", matrix: logscaled(ROWS, COLS, 1e4) }];
  const all = methods.skeletons.flatMap((skeleton) =>
    methods.muscles.map((muscle): Pair => [skeleton, muscle]),
  );
  const isRandomized = (pair: Pair): boolean => pair.some((method) => method.defaultSketch);
  const groups = {
    deterministic: all.filter((pair) => !isRandomized(pair)),
    randomized: all.filter(isRandomized),
  };
  for (const [kind, pairs] of Object.entries(groups)) {
    let factoring = 0;
    const muscles = sampleOf(pairs, CELLS_PER_REPEAT * repeats).map(
      (method): Muscle => ({
        ...method,
        factor(space, X) {
          const start = performance.now();
          const result = method.factor(space, X);
          space.flush();
          factoring += performance.now() - start;
          return result;
        },
      }),
    );
    const start = performance.now();
    sweep({ matrices, muscles, threads });
    const forAll = (milliseconds: number): number =>
      (milliseconds / 1000 / muscles.length) * pairs.length;
    yield {
      work: `heat map, ${ROWS}×${COLS}, all ${pairs.length} ${kind} pairs`,
      ours: {
        name: `extrapolated from ${muscles.length}`,
        seconds: forAll(performance.now() - start),
      },
      peers: [{ name: "its factorizations without the measures", seconds: forAll(factoring) }],
    };
  }
}
