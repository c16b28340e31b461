import { resolve } from "node:path";
import { formatBytes, InputError } from "@orthoblock/core";
import { environmentVariable, memoryLeft } from "@orthoblock/core/internal";
import { defaultThreads, whyNoWasm } from "@orthoblock/kernels/internal";
import { buildAddon, instructionSetFor, whyNoNative } from "@orthoblock/native/internal";
import type { Command } from "commander";
import { type Backend, qr } from "orthoblock";
import { type CommonFlags, withCommonFlags } from "../flags.js";
import { print, printJson, report, table } from "../output.js";
import { showStep } from "../progress.js";

interface DoctorFlags extends CommonFlags {
  readonly build?: boolean;
}

interface Finding {
  readonly id: Backend;
  readonly works: boolean;
  /** What it runs on, or why it does not. */
  readonly detail: string;
}

/** Runs the back end, because one that loads may still be refused its first call. */
function examine(id: Backend, obstacle: string | undefined, describe: () => string): Finding {
  if (obstacle !== undefined) return { id, works: false, detail: obstacle };
  try {
    const [norm] = qr([[3], [4]], { backend: id }).R.data;
    const works = Math.abs(norm - 5) < 1e-12;
    return { id, works, detail: works ? describe() : `it gives ${norm} for the norm of (3, 4)` };
  } catch (error) {
    return { id, works: false, detail: (error as Error).message };
  }
}

/** Builds the addon where it will be looked for. */
async function build(): Promise<void> {
  const named = environmentVariable("ORTHOBLOCK_NATIVE");
  showStep("compiling the addon");
  try {
    if (named === undefined || named === "off") await buildAddon();
    else if (named.endsWith(".node")) await buildAddon(resolve(named));
    else throw new Error(`ORTHOBLOCK_NATIVE must name a file that ends in .node, got ${named}`);
  } catch (cause) {
    throw new InputError(`the addon was not built: ${(cause as Error).message}`, { cause });
  }
}

async function run(flags: DoctorFlags): Promise<void> {
  // A process tries to load the addon only once, so the build comes first.
  if (flags.build) await build();
  const backends = [
    examine("native", whyNoNative(), () => `C kernels, instruction set ${instructionSetFor()}`),
    examine("wasm", whyNoWasm(), () => "WebAssembly SIMD"),
    examine("js", undefined, () => "plain JavaScript on one thread"),
  ];
  const { backend } = qr([[1]], { backend: flags.backend });
  const results = {
    backend,
    threads: backend === "js" ? 1 : (flags.threads ?? defaultThreads()),
    memoryLeft: memoryLeft(),
    system: `Node ${process.versions.node} on ${process.platform} ${process.arch}`,
  };
  if (flags.json) return printJson({ ...results, backends });
  report({ ...results, memoryLeft: formatBytes(results.memoryLeft) }, false);
  const lines = backends.map(({ id, works, detail }) => [id, works ? "works" : "missing", detail]);
  print(`\n${table(lines)}`);
}

export function doctorCommand(program: Command): void {
  const command = program
    .command("doctor")
    .description("say which back end runs here and why, and build the native one on request")
    .option("--build", "compile the native addon with cc, or with the compiler that CC names");
  withCommonFlags(command, ["", "--build", "--backend native --json"]).action(run);
}
