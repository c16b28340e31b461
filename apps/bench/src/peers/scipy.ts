import { type DenseTask, denseBatch, denseFolder, denseLimit } from "../inputs/dense-tasks.js";
import type { MarketFile } from "../inputs/market-files.js";
import type { Tall } from "../inputs/matrices.js";
import type { Regression } from "../inputs/regressions.js";
import type { Task } from "../inputs/tasks.js";
import type { Check, Contestant } from "../measure/contestant.js";
import { sum } from "../measure/statistics.js";
import { LSTSQ_LIMIT } from "../ours/lstsq.js";
import { QR_LIMIT } from "../ours/qr.js";
import { READ_LIMIT } from "../ours/read.js";
import { peerFile } from "../paths.js";
import type { Settings } from "../settings.js";
import { type Launch, Peer } from "./peer.js";

/** OpenBLAS's own choice, and its two fast x86 kernels, since it misjudges some processors. */
const KERNELS: readonly (string | undefined)[] =
  process.arch === "x64" ? [undefined, "Haswell", "SkylakeX"] : [undefined];
/** One slow spell of the machine must not cost the peer its best setting. */
const TRIAL_ROUNDS: number = 2;
const MOST_TRIALS: number = 3;
const TRIAL_SECONDS: number = 0.4;

/** SciPy with one OpenBLAS kernel and thread count. */
interface Instance {
  readonly peer: Peer;
  readonly launch: Launch;
  readonly setting: string;
}

export function scipyLaunch({ python }: Settings, threads: number, kernel?: string): Launch {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("OPENBLAS_"));
  const env = {
    ...Object.fromEntries(inherited),
    OPENBLAS_NUM_THREADS: `${threads}`,
    OPENBLAS_VERBOSE: "2", // Makes it name its kernel.
    OPENBLAS_CORETYPE: kernel,
  };
  return { command: [python, peerFile("scipy_peer.py")], env };
}

async function startAll(settings: Settings): Promise<Instance[]> {
  const instances: Instance[] = [];
  for (const threads of new Set([settings.threads, 1])) {
    for (const kernel of KERNELS) {
      const launch = scipyLaunch(settings, threads, kernel);
      const peer = await Peer.start("SciPy", launch, settings);
      if (!peer && instances.length === 0) return [];
      if (!peer) continue;
      const core = [...peer.messages.matchAll(/Core: (\w+)/g)].at(-1)?.[1] ?? "default";
      const setting = `${core} kernel, ${threads} thread${threads > 1 ? "s" : ""}`;
      if (instances.some((known) => known.setting === setting)) await peer.stop();
      else instances.push({ peer, launch, setting });
    }
  }
  return instances;
}

/** Infinite if it fails, as it does with a kernel that the processor lacks. */
async function bestSeconds({ peer, setting }: Instance, work: object): Promise<number> {
  const times: number[] = [];
  try {
    while (times.length < MOST_TRIALS && sum(times) < TRIAL_SECONDS)
      times.push(await peer.run(work));
    await peer.drop(work);
    return Math.min(...times);
  } catch (error) {
    console.error(`SciPy failed with the ${setting}: ${error}`);
    return Number.POSITIVE_INFINITY;
  }
}

let instances: Promise<Instance[]> | undefined;

async function fastestAt(work: object, settings: Settings): Promise<Instance | undefined> {
  instances ??= startAll(settings);
  let best: Instance | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (let round = 0; round < TRIAL_ROUNDS; round++) {
    const working: Instance[] = [];
    for (const instance of await instances) {
      const seconds = await bestSeconds(instance, work);
      if (seconds < least) [best, least] = [instance, seconds];
      if (Number.isFinite(seconds)) working.push(instance);
    }
    instances = Promise.resolve(working);
  }
  return best;
}

const QR_NAMES = {
  householder: "LAPACK",
  cholqr2: "OpenBLAS CholQR2",
  qr: "scipy.linalg.qr",
} as const;

export async function scipyQr(
  kind: keyof typeof QR_NAMES,
  { folder, rows, cols }: Tall,
  settings: Settings,
): Promise<Contestant> {
  const [name, work] = [QR_NAMES[kind], { kind, folder, rows, cols }];
  const best = await fastestAt(work, settings);
  return best?.peer.contestant(name, work, QR_LIMIT, best.setting) ?? { name };
}

export async function scipyDense(task: DenseTask, settings: Settings): Promise<Contestant> {
  const name = "OpenBLAS";
  const work = { kind: "dense", folder: denseFolder(task), batch: denseBatch(task), ...task };
  const best = await fastestAt(work, settings);
  return best?.peer.contestant(name, work, denseLimit(task), best.setting) ?? { name };
}

/** Each run is the first call of a new process. */
export async function coldScipyQr(matrix: Tall, settings: Settings): Promise<Contestant> {
  const { folder, rows, cols } = matrix;
  const [name, work] = [QR_NAMES.qr, { kind: "qr", folder, rows, cols }];
  const best = await fastestAt(work, settings);
  if (!best) return { name };
  let peer: Peer | undefined;
  return {
    name,
    isWarm: true,
    async run(): Promise<number> {
      await peer?.stop();
      peer = await Peer.start(name, best.launch, settings);
      if (!peer) throw new Error("it did not start again");
      return peer.run(work);
    },
    check: () => peer?.contestant(name, work, QR_LIMIT, best.setting).check?.() as Promise<Check>,
    close: () => peer?.stop(),
  };
}

/** For a fixed number of whole cycles. One cycle picks the setting. */
export async function scipyGmres(task: Task, settings: Settings): Promise<Contestant> {
  const { matrix, restart, maxIterations, limit } = task;
  const work = { kind: "gmres", folder: matrix.folder, restart, limit: maxIterations };
  const best = await fastestAt({ ...work, limit: restart }, settings);
  return best?.peer.contestant("SciPy", work, limit, best.setting) ?? { name: "SciPy" };
}

export async function scipyLsmr(problem: Regression, settings: Settings): Promise<Contestant> {
  const name = "scipy.sparse.linalg.lsmr";
  const work = { kind: "lsmr", folder: problem.folder, cols: problem.cols, limit: LSTSQ_LIMIT };
  // Its products do not run on OpenBLAS, so no kernel is tried.
  const peer = await Peer.start(name, scipyLaunch(settings, settings.threads), settings);
  return peer?.contestant(name, work, LSTSQ_LIMIT) ?? { name };
}

export async function startMmread(settings: Settings): Promise<(source: MarketFile) => Contestant> {
  const name = "scipy.io.mmread";
  const peer = await Peer.start(name, scipyLaunch(settings, 1), settings);
  return ({ file, checksum }) =>
    peer?.contestant(name, { kind: "read", file, checksum }, READ_LIMIT) ?? { name };
}
