import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { BOUND, onRanks, ranksTitle, type Site } from "../cluster/launch.js";
import type { Task } from "../inputs/tasks.js";
import type { Contestant } from "../measure/contestant.js";
import { peerFile } from "../paths.js";
import type { Settings } from "../settings.js";
import { type Launch, Peer } from "./peer.js";

/** Debian's own Python, the one that python3-petsc4py installs into. */
const DEBIAN_PYTHON: string = "/usr/bin/python3";
const DEBIAN_BUILDS: string = "/usr/lib/petscdir";

/** Without its development package, Debian's petsc4py must be told where the real build is. */
function petscDirectory(): string | undefined {
  if (process.env.PETSC_DIR || !existsSync(DEBIAN_BUILDS)) return process.env.PETSC_DIR;
  return readdirSync(DEBIAN_BUILDS)
    .map((version) => join(DEBIAN_BUILDS, version))
    .flatMap((folder) => readdirSync(folder).map((build) => join(folder, build)))
    .find((build) => build.endsWith("-real"));
}

export function petscLaunch(ranks: number, settings: Settings, site: Site = BOUND): Launch {
  const python = existsSync(DEBIAN_BUILDS) ? DEBIAN_PYTHON : settings.python;
  const env = { PETSC_DIR: petscDirectory(), OPENBLAS_NUM_THREADS: "1" };
  return onRanks(ranks, [python, peerFile("petsc_peer.py")], site, env);
}

export async function startPetsc(
  ranks: number,
  settings: Settings,
  site: Site = BOUND,
): Promise<(task: Task, preconditioner?: "none" | "ilu") => Contestant> {
  const name = `PETSc, ${ranksTitle(ranks)}`;
  const peer = await Peer.start(name, petscLaunch(ranks, settings, site), settings);
  return ({ matrix: { folder }, restart, rtol, maxIterations, limit }, preconditioner = "none") => {
    const work = { kind: "gmres", folder, restart, preconditioner, rtol, limit: maxIterations };
    return peer?.contestant(name, work, limit) ?? { name };
  };
}
