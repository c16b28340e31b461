// Compiles the kernels and the worker, and writes both into src/embedded.js.
import { writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import { build } from "esbuild";

async function compile(features: string): Promise<Buffer> {
  let binary = Buffer.alloc(0);
  const { error, stderr } = await asc.main(
    [
      ...["assembly/index.ts", "--outFile", "kernels.wasm", "-O3"],
      ...["--runtime", "stub", "--use", "abort=", "--noAssert", "--enable", features],
      ...["--importMemory", "--noExportMemory", "--initialMemory", "1", "--maximumMemory", "65536"],
      // No vector leaves the module, and it is built for 32 bits only.
      ...["--disableWarning", "112", "--disableWarning", "201"],
    ],
    {
      writeFile: (name, contents): void => {
        if (name.endsWith(".wasm")) binary = Buffer.from(contents);
      },
    },
  );
  if (error) throw new Error(`${error.message}\n${stderr.toString()}`);
  return binary;
}

/** Where the binary says whether its memory is shared: after the import's name and kind. */
function sharedFlagOffset(binary: Buffer): number {
  const memoryImport = Buffer.from("\x03env\x06memory\x02", "latin1");
  const offset = binary.indexOf(memoryImport) + memoryImport.length;
  if (binary[offset] !== 0x01) throw new Error("the kernels do not import a bounded memory");
  return offset;
}

async function embed(features: string): Promise<string> {
  const binary = await compile(features);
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
    `export const portableKernels = ${await embed("simd,threads")};`,
    `export const fusedKernels = ${await embed("simd,threads,relaxed-simd")};`,
    `export const workerSource = ${JSON.stringify(worker.outputFiles[0].text)};`,
    "",
  ].join("\n"),
);
