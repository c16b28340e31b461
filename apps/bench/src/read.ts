import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { formatBytes, Random } from "@orthoblock/core";
import { convectionDiffusion, gaussian } from "@orthoblock/gallery";
import { readMatrix, writeMatrix } from "@orthoblock/io/node";
import { type Comparison, median, type Settings, type Timing } from "./timing.js";

const SCRIPT: string = fileURLToPath(new URL("../peers/mmread_peer.py", import.meta.url));

function mmread({ python, repeats }: Settings, file: string): Timing[] {
  const { status, stdout, stderr } = spawnSync(python, [SCRIPT, file, String(repeats)], {
    encoding: "utf8",
  });
  if (status !== 0) {
    console.error(`mmread is left out: ${stderr?.trim().split("\n").at(-1) ?? `no ${python}`}`);
    return [];
  }
  const { seconds, version }: { seconds: number[]; version: string } = JSON.parse(stdout);
  return [{ name: `SciPy ${version} mmread, 1 thread`, seconds: median(seconds) }];
}

/** Files list their entries by columns, as SuiteSparse's do, so that we must reorder them. */
async function writeByColumns(file: string, digits: number): Promise<void> {
  const { rows, indptr, indices } = convectionDiffusion(50);
  const random = new Random(0);
  const lines = [
    `%%MatrixMarket matrix coordinate real general\n${rows} ${rows} ${indices.length}`,
  ];
  for (let j = 0; j < rows; j++) {
    for (let k = indptr[j]; k < indptr[j + 1]; k++) {
      lines.push(`${indices[k] + 1} ${j + 1} ${(random.uniform(k) - 0.5).toPrecision(digits)}`);
    }
  }
  const text = `${lines.join("\n")}\n`;
  await writeFile(file, file.endsWith(".gz") ? gzipSync(text, { level: 1 }) : text);
}

const FILES: readonly (readonly [string, string, (file: string) => Promise<void>])[] = [
  ["sparse, 17 digits", "A.mtx", (file) => writeByColumns(file, 17)],
  ["sparse, 4 digits", "A.mtx", (file) => writeByColumns(file, 4)],
  ["sparse, gzipped", "A.mtx.gz", (file) => writeByColumns(file, 17)],
  ["dense", "X.mtx", (file) => writeMatrix(file, gaussian(50_000, 16, 0))],
];

/** MatrixMarket files from the page cache. Our result is CSR, and SciPy's is left as triplets. */
export async function* read(settings: Settings): AsyncGenerator<Comparison> {
  for (const [kind, name, write] of FILES) {
    const file = join(settings.folder, name);
    await write(file);
    const seconds: number[] = [];
    for (let run = 0; run <= settings.repeats; run++) {
      const start = performance.now();
      await readMatrix(file);
      seconds.push((performance.now() - start) / 1000);
    }
    yield {
      work: `read .mtx, ${kind}, ${formatBytes(statSync(file).size)}`,
      ours: { name: "readMatrix", seconds: median(seconds.slice(1)) },
      peers: mmread(settings, file),
    };
  }
}
