// The time of a heat map at the survey's size, from an evenly spread sample of its cells.
import { compose, type Muscle, type Skeleton } from "@orthoblock/core";
import { sweep } from "@orthoblock/stability";
import { methods } from "orthoblock";
import { loadTall, tall } from "../inputs/matrices.js";
import { secondsOf } from "../measure/clock.js";
import { calculated } from "../measure/contestant.js";
import type { Settings } from "../settings.js";
import type { Rows } from "./suite.js";

const BLOCK_SIZE: number = 10;
/** Its multiples spread the sample over the muscles, whatever their number. */
const GOLDEN_RATIO: number = (Math.sqrt(5) - 1) / 2;

type Pair = readonly [Skeleton, Muscle];

function sampleOf(pairs: readonly Pair[], count: number): Muscle[] {
  return Array.from({ length: count }, (_, k) => {
    const at = Math.floor(((k + (((k + 1) * GOLDEN_RATIO) % 1)) / count) * pairs.length);
    return compose(...pairs[at], { blockSize: BLOCK_SIZE });
  });
}

export async function* heatmap(settings: Settings): Rows {
  const input = tall(1e4, 500, 1e6, settings);
  const matrices = [{ id: "logscaled", matrix: loadTall(input) }];
  const all = methods.skeletons.flatMap((skeleton) =>
    methods.muscles.map((muscle): Pair => [skeleton, muscle]),
  );
  const count = settings.quick ? 2 : 8;
  let seconds = 0;
  // The randomized pairs cost differently, so each kind has a sample of its own.
  for (const randomized of [false, true]) {
    const pairs = all.filter((pair) => pair.some((part) => part.defaultSketch) === randomized);
    const muscles = sampleOf(pairs, count);
    const sample = secondsOf(() => sweep({ matrices, muscles, threads: settings.threads }));
    seconds += (sample / count) * pairs.length;
  }
  yield {
    table: "composition",
    work: `heat map of all ${all.length} pairs, ${input.title}, blocks of ${BLOCK_SIZE}`,
    ours: calculated("sweep", seconds),
    other: calculated("one hour", 3600),
    ratio: "time",
    aim: 1,
    note: `extrapolated from one run of ${2 * count} pairs`,
  };
}
