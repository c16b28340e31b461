import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { median, type Settings, type Timing } from "./timing.js";

const SCRIPT: string = fileURLToPath(new URL("../peers/scipy_peer.py", import.meta.url));

/** OpenBLAS's own choice, and its two fast x86 kernels, since it misjudges some processors. */
const KERNELS: readonly (string | undefined)[] = [undefined, "Haswell", "SkylakeX"];

interface PeerOutput {
  readonly seconds: number[];
  readonly accuracy: number;
  readonly version: string;
}

export function hasScipy(python: string): boolean {
  return spawnSync(python, ["-c", "import scipy"]).status === 0;
}

/** Undefined if it failed, as it does with a kernel that the processor lacks. */
function runOnce(
  python: string,
  args: readonly string[],
  threads: number,
  kernel?: string,
): Timing | undefined {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("OPENBLAS_"));
  const env = {
    ...Object.fromEntries(inherited),
    OPENBLAS_NUM_THREADS: String(threads),
    OPENBLAS_VERBOSE: "2",
    OPENBLAS_CORETYPE: kernel,
  };
  const { status, stdout, stderr } = spawnSync(python, [SCRIPT, ...args], {
    env,
    encoding: "utf8",
  });
  if (status !== 0) {
    console.error(
      `SciPy failed with kernel ${kernel ?? "auto"}: ${stderr.trim().split("\n").at(-1)}`,
    );
    return undefined;
  }
  const { seconds, accuracy, version }: PeerOutput = JSON.parse(stdout);
  const core = /Core: (\w+)/.exec(stderr)?.[1] ?? "unknown";
  const name = `SciPy ${version}, ${core} kernel, ${threads} thread${threads > 1 ? "s" : ""}`;
  return { name, seconds: median(seconds), accuracy };
}

/** SciPy at its fastest over the kernels and the thread counts up to ours; nothing if it is missing. */
export function fastestScipy(
  { python, threads }: Settings,
  args: readonly (string | number)[],
): Timing[] {
  if (!hasScipy(python)) return [];
  return [...new Set([1, threads])]
    .flatMap((count) =>
      KERNELS.flatMap((kernel) => runOnce(python, args.map(String), count, kernel) ?? []),
    )
    .sort((a, b) => a.seconds - b.seconds)
    .slice(0, 1);
}
