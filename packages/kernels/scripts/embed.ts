// Writes the compiled kernels and the worker into src/embedded.js.
import { readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { pack } from "./pack.js";

/** Where the binary says whether its memory is shared: after the import's name and kind. */
function sharedFlagOffset(binary: Buffer): number {
  const memoryImport = Buffer.from("\x03env\x06memory\x02", "latin1");
  const offset = binary.indexOf(memoryImport) + memoryImport.length;
  if (binary[offset] !== 0x03) throw new Error("the kernels do not import a shared memory");
  return offset;
}

const [portable, fused]: Buffer[] = ["portable", "fused"].map((name) =>
  readFileSync(`wasm/${name}.wasm`),
);

function placeOf(binary: Buffer, from: number): string {
  const sharedFlag = from + sharedFlagOffset(binary);
  return JSON.stringify({ from, to: from + binary.length, sharedFlag });
}

const worker = await build({
  entryPoints: ["src/threads/worker.ts"],
  bundle: true,
  platform: "node",
  format: "cjs",
  minify: true,
  write: false,
});

writeFileSync(
  "src/embedded.js",
  [
    "// Made by scripts/embed.ts.",
    `export const packedKernels = "${pack(Buffer.concat([portable, fused]))}";`,
    `export const portableKernels = ${placeOf(portable, 0)};`,
    `export const fusedKernels = ${placeOf(fused, portable.length)};`,
    `export const workerSource = ${JSON.stringify(worker.outputFiles[0].text)};`,
    "",
  ].join("\n"),
);
