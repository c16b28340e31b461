import { showProgress } from "./progress.js";

/** The result of `work`, and the seconds that it took. */
export function timed<T>(work: () => T): [result: T, seconds: number] {
  const start = performance.now();
  const result = work();
  return [result, (performance.now() - start) / 1000];
}

const MOST_ROUNDS: number = 20;
const SECONDS_TO_SPEND: number = 2;
/** Beyond this, compiling and touching new memory are too small a part to repay a second round. */
const LONG_ROUND_SECONDS: number = 60;

/** Work that has been timed once. */
export interface Contestant {
  readonly seconds: number;
  run(): unknown;
}

/** The least time of each, over more rounds. They take turns, so that warming up favours none. */
export function leastSeconds(contestants: readonly Contestant[]): number[] {
  const least = contestants.map(({ seconds }) => seconds);
  if (least.reduce((a, b) => a + b, 0) > LONG_ROUND_SECONDS) return least;
  for (let round = 0, spent = 0; round < MOST_ROUNDS && spent < SECONDS_TO_SPEND; round++) {
    for (const [k, { run }] of contestants.entries()) {
      showProgress(() => `timing: round ${round + 2}, method ${k + 1} of ${contestants.length}`);
      const [, seconds] = timed(run);
      least[k] = Math.min(least[k], seconds);
      spent += seconds;
    }
  }
  return least;
}
