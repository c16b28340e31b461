// The time of a heat map at the survey's size, from an evenly spread sample of its cells.
import { compose, type DenseMatrix, lookUp, type Muscle, type Skeleton } from "@orthoblock/core";
import { sweep } from "@orthoblock/stability";
import { methods } from "orthoblock";
import { BLOCKSTAB_MUSCLES, BLOCKSTAB_SKELETONS } from "../inputs/blockstab-methods.js";
import { loadTall, tall } from "../inputs/matrices.js";
import { secondsOf } from "../measure/clock.js";
import { calculated } from "../measure/contestant.js";
import { sum } from "../measure/statistics.js";
import type { Settings } from "../settings.js";
import type { Rows } from "./suite.js";

const BLOCK_SIZE: number = 10;
const MOST_CELLS: number = 20;
const SAMPLE_SECONDS: number = 10;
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

function pairsOf(skeletons: readonly Skeleton[], muscles: readonly Muscle[]): Pair[] {
  return skeletons.flatMap((skeleton) => muscles.map((muscle): Pair => [skeleton, muscle]));
}

function isRandomized(pair: Pair): boolean {
  return pair.some((part) => part.defaultSketch);
}

export async function* heatmap(settings: Settings): Rows {
  const input = tall(1e4, 500, 1e6, settings);
  const matrix = loadTall(input);
  const all = pairsOf(methods.skeletons, methods.muscles);
  const shared = pairsOf(
    BLOCKSTAB_SKELETONS.map((id) => lookUp("skeleton", id, methods.skeletons)),
    BLOCKSTAB_MUSCLES.map((id) => lookUp("muscle", id, methods.muscles)),
  );
  const maps = {
    [`the ${shared.length} pairs that BlockStab also has`]: [shared],
    // The randomized pairs cost differently, so each kind has a sample of its own.
    [`all ${all.length} pairs`]: [
      all.filter((pair) => !isRandomized(pair)),
      all.filter(isRandomized),
    ],
  };
  for (const [title, kinds] of Object.entries(maps)) {
    const samples = kinds.map((pairs) => sample(pairs, matrix, settings));
    const seconds = sum(samples.map((times, k) => (sum(times) / times.length) * kinds[k].length));
    yield {
      table: "composition",
      work: `heat map of ${title}, ${input.title}, blocks of ${BLOCK_SIZE}`,
      ours: calculated("sweep", seconds),
      other: calculated("one hour", 3600),
      ratio: "time",
      aim: 1,
      note: `extrapolated from a sample of ${samples.flat().length} cells, each run once`,
    };
  }
}
