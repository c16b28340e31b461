import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { Argument, Command, InvalidArgumentError } from "commander";
import { acrossDelays, besideThreads } from "./cluster/suites.js";
import { composition } from "./composition.js";
import { gmres } from "./gmres.js";
import { heatmap } from "./heatmap.js";
import { memoryLines } from "./memory.js";
import { randomized } from "./randomized.js";
import { read } from "./read.js";
import { autoOnGrids, autoOnMesh, besidePapers } from "./s-step.js";
import { hasScipy } from "./scipy.js";
import { smallQr } from "./small-qr.js";
import { ilu, mixed, petsc } from "./solvers.js";
import { tallQr } from "./tall-qr.js";
import type { Comparison, Settings, Timing } from "./timing.js";

type Suite = (settings: Settings) => Iterable<Comparison> | AsyncIterable<Comparison>;

const suites: Readonly<Record<string, Suite>> = {
  small: smallQr,
  qr: tallQr,
  randomized,
  composition,
  heatmap,
  gmres,
  read,
  petsc,
  ilu,
  mixed,
  auto: autoOnGrids,
  mesh: autoOnMesh,
  "s-step": besidePapers,
  ranks: besideThreads,
  latency: acrossDelays,
};

function count(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number of at least 1.");
}

function counts(text: string): number[] {
  return text.split(",").map(count);
}

function cells({ name, seconds, accuracy }: Timing): string {
  const time =
    seconds < 1e-3 ? `${(seconds * 1e6).toPrecision(3)} µs` : `${seconds.toPrecision(3)} s`;
  return `${name} | ${time} | ${accuracy?.toExponential(1) ?? ""}`;
}

function printComparison({ work, ours, peers }: Comparison): void {
  if (peers.length === 0) console.log(`| ${work} | ${cells(ours)} | not installed | | | |`);
  for (const peer of peers) {
    console.log(
      `| ${work} | ${cells(ours)} | ${cells(peer)} | ${(peer.seconds / ours.seconds).toFixed(2)}× |`,
    );
  }
}

async function run(chosen: string[], options: Omit<Settings, "folder">): Promise<void> {
  const isChosen = (name: string): boolean => chosen.length === 0 || chosen.includes(name);
  console.log(`${cpus()[0]?.model}, Node ${process.versions.node}, ${options.threads} threads\n`);
  if (!hasScipy(options.python))
    console.error(`${options.python} has no SciPy, so it is left out.`);
  const folder = mkdtempSync(join(tmpdir(), "orthoblock-bench-"));
  try {
    console.log(
      `| Work | Ours | Time | Accuracy | Peer | Time | Accuracy | Ratio |\n${"|---".repeat(8)}|`,
    );
    for (const [name, suite] of Object.entries(suites)) {
      if (isChosen(name))
        for await (const comparison of suite({ ...options, folder })) printComparison(comparison);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  console.log();
  if (isChosen("memory"))
    for (const line of memoryLines(options.threads, options.grids)) console.log(line);
}

await new Command("bench")
  .addArgument(
    new Argument("[suites...]", "all by default").choices([...Object.keys(suites), "memory"]),
  )
  .option("--threads <count>", "for us, and at most for the peers", count, 2)
  .option("--repeats <count>", "timed runs, of which the median counts", count, 5)
  .option("--grids <sizes>", "points along a side, with commas", counts, [64, 100])
  .option("--python <command>", "a Python that has SciPy", "python3")
  .action(run)
  .parseAsync();
