// Runs the `Probe` that is its argument, and prints the `Finding`. Peak memory is read from Linux.
import { readFileSync, writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import type { DenseMatrix } from "@orthoblock/core";
import { convectionDiffusion, gaussian, ones } from "@orthoblock/gallery";
import { allocate, type QrOptions, qr, solve } from "orthoblock";
import { loadSparse, loadTall } from "../inputs/matrices.js";
import type { Contestant } from "../measure/contestant.js";
import { ourLstsq } from "../ours/lstsq.js";
import type { Finding, Probe } from "../ours/probe.js";
import { checkQr, ourQr, QR_LIMIT } from "../ours/qr.js";
import { bytesOf, ourRead } from "../ours/read.js";
import { ourSolve } from "../ours/solve.js";

const MANY_CALLS: number = 1000;

/** The resident bytes, once the garbage has gone. */
async function restingBytes(): Promise<number> {
  // Dead arrays are freed in the background, and the heap shrinks only in a later collection.
  for (let round = 0; round < 3; round++) {
    globalThis.gc?.();
    await setTimeout(70);
  }
  return process.memoryUsage.rss();
}

/** No result is kept: it would stop the C allocator from giving back the freed ones beneath it. */
function afterManyCalls(X: DenseMatrix, options: QrOptions): Promise<number> {
  for (let call = 0; call < MANY_CALLS; call++) qr(X, options);
  return restingBytes();
}

/** Workers and compiled code cost the same for every problem, so they start beforehand. */
function warmUp({ backend, threads }: Pick<QrOptions, "backend" | "threads">): void {
  solve(convectionDiffusion(20), ones(8000), { method: "auto", backend, threads });
  qr(gaussian(4000, 16), { backend, threads });
  // The arena keeps the pages that it has touched. Unless they are taken, the work gets them for free.
  allocate(8000, 64, { backend }).data.fill(1);
}

/** With the bytes by which the run raises the peak memory. */
async function watched({ run, check }: Contestant): Promise<Omit<Finding, "base">> {
  if (!run || !check) throw new Error("a probe must run and be checked");
  const before = await restingBytes();
  writeFileSync("/proc/self/clear_refs", "5"); // Resets this process's peak.
  const seconds = await run();
  const peak = /VmHWM:\s*(\d+) kB/.exec(readFileSync("/proc/self/status", "utf8"));
  return { seconds, bytes: 1024 * Number(peak?.[1]) - before, check: await check() };
}

async function examine(probe: Probe): Promise<Finding> {
  if (probe.kind === "read") {
    const reader = ourRead(probe.source);
    return { ...(await watched(reader)), base: reader.bytes() };
  }
  if (probe.kind !== "cold qr") warmUp(probe.options);
  if (probe.kind === "solve") {
    const finding = await watched(ourSolve("", probe.task, probe.options));
    return { ...finding, base: bytesOf(loadSparse(probe.task.matrix)) };
  }
  if (probe.kind === "lstsq") {
    const contestant = ourLstsq(probe.problem, probe.options);
    const finding = await watched(contestant);
    return {
      ...finding,
      bytes: contestant.inputBytes + finding.bytes,
      base: contestant.inputBytes,
    };
  }
  const { kind, options, copies } = probe;
  const X = loadTall(probe.matrix);
  if (kind === "qr") {
    const contestant = ourQr("", X, options, { copies });
    const base = bytesOf(contestant.fill());
    const finding = await watched(contestant);
    return { ...finding, bytes: base + finding.bytes, base };
  }
  const base = await (kind === "many calls" ? afterManyCalls(X, options) : restingBytes());
  const bytes = kind === "many calls" ? await afterManyCalls(X, options) : base;
  const start = performance.now();
  const result = qr(X, options);
  const seconds = (performance.now() - start) / 1000;
  return { seconds, base, bytes, check: checkQr(X, result, QR_LIMIT) };
}

console.log(JSON.stringify(await examine(JSON.parse(process.argv[2]))));
