import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Argument, Command, InvalidArgumentError } from "commander";
import { measureLimits } from "../measure/limits.js";
import { runSuite } from "../measure/run-suite.js";
import { DOCS } from "../paths.js";
import { cellsOf, line } from "../report/markdown.js";
import { describeMachine, type Run, readResults, withSuite } from "../report/results.js";
import { RESULTS_FILE, save } from "../report/save.js";
import type { Settings } from "../settings.js";
import { SUITES } from "../suites/index.js";

interface Flags {
  readonly threads: number;
  readonly python: string;
  readonly quick?: boolean;
  readonly report?: boolean;
  readonly out?: string;
}

const NAMES: string[] = Object.keys(SUITES);
const DEFAULT_THREADS: number = 2;
const REPEATS: number = 9;

function count(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number of at least 1.");
}

/** The command leaves out the flags that hold paths. */
function describeRun(chosen: readonly string[], { threads, quick, limits }: Settings): Run {
  const flags = [threads === DEFAULT_THREADS ? [] : `--threads ${threads}`, quick ? "--quick" : []];
  const command = ["pnpm bench", ...chosen, ...flags.flat()].join(" ");
  const date = new Date().toISOString().slice(0, 10);
  return { command, date, machine: describeMachine(), threads, limits };
}

async function measure(chosen: readonly string[], given: Settings, folder: string): Promise<void> {
  let results = readResults(join(folder, RESULTS_FILE));
  const settings = { ...given, limits: measureLimits(given.scratch, given.threads, given.quick) };
  const run = describeRun(chosen, settings);
  console.log(run.machine, settings.limits ?? "");
  for (const name of NAMES.filter((name) => chosen.length === 0 || chosen.includes(name))) {
    const result = await runSuite(name, settings, (row) => console.log(line(cellsOf(row))));
    console.log(`${name} ${result.complete ? "took" : "FAILED after"} ${result.seconds} s\n`);
    const faults = result.rows.flatMap(({ ours, other }) => [ours.fault, other.fault]);
    if (!result.complete || faults.some((fault) => fault && fault !== "unavailable")) {
      process.exitCode = 1;
    }
    results = withSuite(results, name, { run, ...result }, NAMES);
    await save(results, folder);
  }
}

async function bench(chosen: string[], flags: Flags): Promise<void> {
  const { threads, python, quick = false } = flags;
  const scratch = mkdtempSync(join(tmpdir(), "orthoblock-bench-"));
  const folder = flags.out ?? (quick ? scratch : DOCS);
  const settings = { threads, python, quick, scratch, repeats: quick ? 1 : REPEATS };
  try {
    if (flags.report) await save(readResults(join(folder, RESULTS_FILE)), folder);
    else await measure(chosen, settings, folder);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

await new Command("bench")
  .description("Times orthoblock beside its peers. Exits with 1 after a failure or a wrong answer.")
  .addArgument(new Argument("[suites...]", "all by default").choices(NAMES))
  .option("--threads <count>", "for us, and at most for the peers", count, DEFAULT_THREADS)
  .option("--python <command>", "a Python that has SciPy", "python3")
  .option("--quick", "tiny inputs, to try the suites; leaves the docs alone")
  .option("--report", "only write the page and its plots again from the JSON")
  .option("--out <folder>", "for the JSON, the page and the plots, in place of docs")
  .action(bench)
  .parseAsync();
