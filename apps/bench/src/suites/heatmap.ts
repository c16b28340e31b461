// The time of a heat map at the survey's size, from an evenly spread sample of its cells.
import { compose, type DenseMatrix, type Muscle, type Skeleton } from "@orthoblock/core";
import { sweep } from "@orthoblock/stability";
import { methods } from "orthoblock";
import { loadTall, tall } from "../inputs/matrices.js";
import { secondsOf } from "../measure/clock.js";
import { calculated } from "../measure/contestant.js";
import { sum } from "../measure/statistics.js";
import type { Settings } from "../settings.js";
import type { Rows } from "./suite.js";

const BLOCK_SIZE: number = 10;
const MOST_CELLS: number = 20;
const SAMPLE_SECONDS: number = 12;
/** Its multiples spread a sample evenly, wherever it ends. */
const GOLDEN_RATIO: number = (Math.sqrt(5) - 1) / 2;

type Pair = readonly [Skeleton, Muscle];

/** The seconds of each of a few cells. Some pairs are very slow, so the clock may end the sample. */
function sample(pairs: readonly Pair[], matrix: DenseMatrix, settings: Settings): number[] {
  const matrices = [{ id: "logscaled", matrix }];
  const times: number[] = [];
  while (times.length < (settings.quick ? 2 : MOST_CELLS) && sum(times) < SAMPLE_SECONDS) {
    const at = Math.floor((((times.length + 1) * GOLDEN_RATIO) % 1) * pairs.length);
    const muscles = [compose(...pairs[at], { blockSize: BLOCK_SIZE })];
    times.push(secondsOf(() => sweep({ matrices, muscles, threads: settings.threads })));
  }
  return times;
}

export async function* heatmap(settings: Settings): Rows {
  const input = tall(1e4, 500, 1e6, settings);
  const matrix = loadTall(input);
  const all = methods.skeletons.flatMap((skeleton) =>
    methods.muscles.map((muscle): Pair => [skeleton, muscle]),
  );
  let [seconds, cells] = [0, 0];
  // The randomized pairs cost differently, so each kind has a sample of its own.
  for (const randomized of [false, true]) {
    const pairs = all.filter((pair) => pair.some((part) => part.defaultSketch) === randomized);
    const times = sample(pairs, matrix, settings);
    seconds += (sum(times) / times.length) * pairs.length;
    cells += times.length;
  }
  yield {
    table: "composition",
    work: `heat map of all ${all.length} pairs, ${input.title}, blocks of ${BLOCK_SIZE}`,
    ours: calculated("sweep", seconds),
    other: calculated("one hour", 3600),
    ratio: "time",
    aim: 1,
    note: `extrapolated from one run of ${cells} pairs`,
  };
}
