import { settle } from "./clock.js";
import type { Check, Contestant, Entry } from "./contestant.js";
import { sum } from "./statistics.js";

/** A run of this many seconds gains too little from a warm-up to pay for one. */
const LONG_RUN: number = 2;
/** Short runs warm up several times, since compilers and workers start in the background. */
const WARM_SECONDS: number = 0.3;
const MOST_WARM_UPS: number = 3;
/** A contestant stops early once it has this many runs, and they took this many seconds. */
const ENOUGH: readonly (readonly [runs: number, seconds: number])[] = [
  [3, 2.5],
  [2, 6],
];

/** A contestant's course through a race. Its failure ends only that course. */
class Lane {
  private readonly values: number[] = [];
  private readonly warmUps: number[] = [];
  private isWarm: boolean;
  private fault: Entry["fault"];
  private check?: Check;

  constructor(private readonly contestant: Contestant) {
    this.isWarm = contestant.isWarm ?? false;
    if (!contestant.run) this.fault = "unavailable";
  }

  get entry(): Entry {
    const { contestant, values, check, fault } = this;
    return { name: contestant.name, values, ...check, ...(fault && { fault }) };
  }

  needsMore(repeats: number): boolean {
    const { values } = this;
    const enough = ENOUGH.some(([runs, seconds]) => values.length >= runs && sum(values) > seconds);
    return !this.fault && !enough && values.length < repeats;
  }

  run(repeats: number): Promise<void> {
    return this.guarded(async () => {
      await settle();
      const value = (await this.contestant.run?.()) ?? Number.NaN;
      if (this.isWarm || value > LONG_RUN) this.values.push(Number(value.toPrecision(5)));
      else this.warmUps.push(value);
      this.isWarm ||=
        sum([...this.warmUps, ...this.values]) > WARM_SECONDS ||
        this.warmUps.length >= Math.min(MOST_WARM_UPS, repeats);
    });
  }

  async finish(): Promise<void> {
    await this.guarded(async () => {
      if (this.fault) return;
      this.check = await this.contestant.check?.();
      if (this.check && !(this.check.error <= this.check.limit)) this.fault = "wrong answer";
    });
    await this.guarded(async () => this.contestant.close?.());
  }

  private async guarded(step: () => Promise<unknown>): Promise<void> {
    try {
      await step();
    } catch (error) {
      if (!this.fault) console.error(`${this.contestant.name} failed: ${error}`);
      this.fault ??= "failed";
    }
  }
}

/** Runs the contestants in turn, round after round, then checks their answers and closes them. */
export async function race<Key extends string>(
  contestants: Readonly<Record<Key, Contestant>>,
  { repeats }: { readonly repeats: number },
): Promise<Record<Key, Entry>> {
  const keys = Object.keys(contestants) as Key[];
  const lanes = keys.map((key) => new Lane(contestants[key]));
  while (lanes.some((lane) => lane.needsMore(repeats))) {
    for (const lane of lanes) if (lane.needsMore(repeats)) await lane.run(repeats);
  }
  for (const lane of lanes) await lane.finish();
  return Object.fromEntries(keys.map((key, k) => [key, lanes[k].entry])) as Record<Key, Entry>;
}
