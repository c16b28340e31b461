// The peers' fastest ways from the CSR arrays to x. Trials choose them once for each machine.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ranksTitle } from "../cluster/launch.js";
import { ANSWER_RTOL, type Application } from "../inputs/applications.js";
import type { Contestant } from "../measure/contestant.js";
import type { Settings } from "../settings.js";
import { type Launch, Peer } from "./peer.js";
import { petscLaunch } from "./petsc.js";
import { scipyLaunch } from "./scipy.js";

/** One way of a peer to solve a system. */
interface Way {
  readonly setting: string;
  readonly launch: Launch;
  readonly work: object;
}

/** The likely winners come first, so that the others can be cut short. */
const PRECONDITIONERS: Readonly<Record<Application["symmetry"], readonly string[]>> = {
  definite: ["hypre with HMIS", "block ICC", "hypre", "block ILU", "GAMG", "MUMPS"],
  general: ["hypre with HMIS", "hypre", "MUMPS", "GAMG", "block ILU"],
  symmetric: ["MUMPS", "hypre", "GAMG", "block ILU"],
};
/** PETSc stops by its recurrence's residual, which may be a little below the true one. */
const LIMIT: number = 1.1 * ANSWER_RTOL;
const LONGEST_TRIAL: number = 15;
/** A trial is cut off this many seconds after the best time so far. */
const GRACE: number = 0.7;

/** The least of two runs; infinite if one fails, is wrong, or takes more than `patience` seconds. */
async function trial(peer: Peer, { work }: Way, patience: number): Promise<number> {
  try {
    const first = await peer.run(work, patience);
    const seconds = first > LONGEST_TRIAL / 4 ? first : Math.min(first, await peer.run(work));
    const { error = Number.NaN } = (await peer.contestant("", work, LIMIT).check?.()) ?? {};
    return error <= LIMIT ? seconds : Infinity;
  } catch {
    return Infinity;
  } finally {
    await peer.stop();
  }
}

/** The contestant that goes the fastest way. Trials are kept beside the system's arrays. */
async function fastest(
  name: string,
  ways: readonly Way[],
  { folder }: Application,
  settings: Settings,
): Promise<Contestant> {
  const file = join(folder, "trials.json");
  const trials: Record<string, number | null> = existsSync(file)
    ? JSON.parse(readFileSync(file, "utf8"))
    : {};
  let [best, least]: [Way | undefined, number] = [undefined, Infinity];
  for (const way of ways) {
    if (!(way.setting in trials)) {
      const peer = await Peer.start(name, way.launch, settings);
      if (!peer) return { name };
      trials[way.setting] = await trial(peer, way, Math.min(LONGEST_TRIAL, least + GRACE));
      writeFileSync(file, JSON.stringify(trials));
    }
    // JSON holds Infinity as null.
    const seconds = trials[way.setting] ?? Infinity;
    if (seconds < least) [best, least] = [way, seconds];
  }
  const peer = best && (await Peer.start(name, best.launch, settings));
  if (!(best && peer)) return { name };
  return { ...peer.contestant(name, best.work, LIMIT, best.setting), close: () => peer.stop() };
}

export function bestOfPetsc(
  system: Application,
  ranks: number,
  settings: Settings,
): Promise<Contestant> {
  const { folder, symmetry } = system;
  const ways = PRECONDITIONERS[symmetry].map((preconditioner) => ({
    setting: `${preconditioner}, ${ranksTitle(ranks)}`,
    launch: petscLaunch(ranks, settings),
    work: { kind: "answer", folder, symmetry, preconditioner, rtol: ANSWER_RTOL },
  }));
  return fastest("PETSc's best", ways, system, settings);
}

export function splu(system: Application, settings: Settings): Promise<Contestant> {
  const way = {
    setting: "COLAMD",
    launch: scipyLaunch(settings, 1),
    work: { kind: "splu", folder: system.folder },
  };
  return fastest("SciPy's splu", [way], system, settings);
}
