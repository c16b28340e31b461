// Prints by how many bytes one call raises the peak memory of a fresh process, and the size of its
// input: memory-probe.js qr ROWS COLS THREADS, or gmres SIZE 0 THREADS [METHOD].
import { existsSync, readFileSync } from "node:fs";
import { Random } from "@orthoblock/core";
import { convectionDiffusion } from "@orthoblock/gallery";
import { allocate, qr, solve } from "orthoblock";

const STATUS: string = "/proc/self/status";

const [kind, ...numbers]: string[] = process.argv.slice(2);
const [first, second, threads]: number[] = numbers.map(Number);
const method: string | undefined = numbers[3];

/** On Linux `maxRSS` starts from the parent's size, so the process's own peak is read where it can be. */
function peakBytes(): number {
  const status = existsSync(STATUS) ? readFileSync(STATUS, "utf8") : "";
  return 1024 * Number(/VmHWM:\s*(\d+) kB/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

function growthDuring(work: () => unknown): number {
  const before = process.memoryUsage.rss();
  work();
  return peakBytes() - before;
}

/** Starting the workers and compiling cost the same for every problem, so they are kept apart. */
async function warmUp(): Promise<void> {
  solve(convectionDiffusion(20), new Float64Array(8000).fill(1), { threads });
  await new Promise((resolve) => setTimeout(resolve, 300));
}

const start: number = process.memoryUsage.rss();
await warmUp();
const fixed: number = process.memoryUsage.rss() - start;

if (kind === "qr") {
  const [X, random] = [allocate(first, second), new Random(0)];
  // A common offset makes the columns ill conditioned, without a second copy of the matrix.
  for (let k = 0, { data } = X; k < data.length; k++) data[k] = 1e5 + random.uniform(k);
  const growth = growthDuring(() => qr(X, { overwrite: true, threads }));
  console.log(JSON.stringify({ fixed, growth, input: X.data.byteLength, vector: 8 * first }));
} else {
  const A = convectionDiffusion(first);
  const b = new Float64Array(A.rows).fill(1);
  const growth = growthDuring(() => solve(A, b, { method, maxIterations: 60, threads }));
  const input = A.data.byteLength + A.indices.byteLength + A.indptr.byteLength;
  console.log(JSON.stringify({ fixed, growth, input, vector: b.byteLength }));
}
