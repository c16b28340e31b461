// Work that needs a fresh process: a first call, and anything whose peak memory counts.
import { execFileSync } from "node:child_process";
import type { LstsqOptions, QrOptions, SolveOptions } from "orthoblock";
import type { MarketFile } from "../inputs/market-files.js";
import type { Tall } from "../inputs/matrices.js";
import type { Regression } from "../inputs/regressions.js";
import type { Task } from "../inputs/tasks.js";
import { type Check, type Contestant, calculated, type Entry } from "../measure/contestant.js";
import { race } from "../measure/race.js";
import { programFile } from "../paths.js";

export type Probe =
  | {
      readonly kind: "qr" | "cold qr" | "many calls";
      readonly matrix: Tall;
      readonly options: QrOptions;
      readonly copies?: number;
    }
  | { readonly kind: "solve"; readonly task: Task; readonly options: SolveOptions }
  | {
      readonly kind: "lstsq";
      readonly problem: Regression;
      readonly options: LstsqOptions<"float64">;
    }
  | { readonly kind: "read"; readonly source: MarketFile };

export interface Finding {
  readonly seconds: number;
  /** The peak memory of the work, with or without its input as its kind says. */
  readonly bytes: number;
  /** What those bytes are compared with: the input, the result, or the process before. */
  readonly base: number;
  readonly check: Check;
}

const LONGEST_PROBE_MILLISECONDS: number = 120_000;

/** Each run is a new process. */
export function probed(name: string, probe: Probe): Contestant & { last(): Finding | undefined } {
  let finding: Finding;
  return {
    name,
    isWarm: true,
    last: () => finding,
    run(): number {
      const args = ["--expose-gc", programFile("probe"), JSON.stringify(probe)];
      const options = { encoding: "utf8", timeout: LONGEST_PROBE_MILLISECONDS } as const;
      finding = JSON.parse(execFileSync(process.execPath, args, options));
      return finding.seconds;
    },
    // JSON turns NaN into null.
    check: () => ({ ...finding.check, error: finding.check.error ?? Number.NaN }),
  };
}

export interface Footprint {
  readonly memory: Entry;
  base(name: string, more?: number): Entry;
}

/** Peak memory hardly varies, so one run is enough. */
export async function footprint(name: string, probe: Probe): Promise<Footprint> {
  const contestant = probed(name, probe);
  const { time } = await race({ time: contestant }, { repeats: 1 });
  const finding = contestant.last();
  return {
    memory: { ...time, values: finding ? [finding.bytes] : [] },
    base: (title, more = 0) => calculated(title, (finding?.base ?? Number.NaN) + more),
  };
}
