// Writes the compiled kernels and the worker into src/embedded.js.
import { readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

/** Where the binary says whether its memory is shared: after the import's name and kind. */
function sharedFlagOffset(binary: Buffer): number {
  const memoryImport = Buffer.from("\x03env\x06memory\x02", "latin1");
  const offset = binary.indexOf(memoryImport) + memoryImport.length;
  if (binary[offset] !== 0x03) throw new Error("the kernels do not import a shared memory");
  return offset;
}

function embed(name: string): string {
  const binary = readFileSync(`wasm/${name}.wasm`);
  return JSON.stringify({
    base64: binary.toString("base64"),
    sharedFlag: sharedFlagOffset(binary),
  });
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
    `export const portableKernels = ${embed("portable")};`,
    `export const fusedKernels = ${embed("fused")};`,
    `export const workerSource = ${JSON.stringify(worker.outputFiles[0].text)};`,
    "",
  ].join("\n"),
);
