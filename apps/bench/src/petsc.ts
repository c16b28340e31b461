import { type SpawnSyncReturns, spawnSync } from "node:child_process";
import {
  chmodSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { CsrMatrix } from "@orthoblock/core";
import { median, type Timing } from "./timing.js";

const SCRIPT: URL = new URL("../peers/petsc_peer.py", import.meta.url);
/** Debian's own Python, the one that python3-petsc4py installs into. */
const PYTHON: string = "/usr/bin/python3";
const DEBIAN_BUILDS: string = "/usr/lib/petscdir";
const NOBODY: number = 65534;

/** GMRES(30) with b = ones. */
export interface PetscWork {
  readonly matrix: CsrMatrix;
  /** Under PETSc's name. */
  readonly preconditioner: "none" | "ilu";
  readonly rtol: number;
  readonly maxIterations: number;
}

interface PeerOutput {
  readonly seconds: number[];
  readonly iterations: number;
  readonly accuracy: number;
  readonly version: string;
}

/** Without its development package, Debian's petsc4py must be told where the real build is. */
function petscDirectory(): string | undefined {
  if (process.env.PETSC_DIR || !existsSync(DEBIAN_BUILDS)) return process.env.PETSC_DIR;
  return readdirSync(DEBIAN_BUILDS)
    .map((version) => join(DEBIAN_BUILDS, version))
    .flatMap((folder) => readdirSync(folder).map((build) => join(folder, build)))
    .find((build) => build.endsWith("-real"));
}

/** Open MPI does not run as root, so root hands the job to nobody. */
function mpirun(ranks: number, source: string, args: readonly string[]): SpawnSyncReturns<string> {
  const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  const env = {
    PATH: process.env.PATH,
    HOME: tmpdir(),
    PETSC_DIR: petscDirectory(),
    OPENBLAS_NUM_THREADS: "1",
  };
  const command = ["-n", String(ranks), PYTHON, "-c", source, ...args];
  return spawnSync("mpirun", command, { ...user, env, cwd: tmpdir(), encoding: "utf8" });
}

export function hasPetsc(): boolean {
  return mpirun(1, "from petsc4py import PETSc", []).status === 0;
}

/** Gives `work` a folder with the three arrays of A, which any user may read. */
function withArrays<T>({ indptr, indices, data }: CsrMatrix, work: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), "orthoblock-petsc-"));
  try {
    chmodSync(folder, 0o755);
    for (const [name, array] of Object.entries({ indptr, indices, data })) {
      writeFileSync(join(folder, name), array);
      chmodSync(join(folder, name), 0o644);
    }
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** PETSc on this many ranks, without the time to assemble the matrix; nothing if it failed. */
export function timePetsc(work: PetscWork, ranks: number, repeats: number): Timing[] {
  const { matrix, preconditioner, rtol, maxIterations } = work;
  const args = [preconditioner, rtol, maxIterations, repeats].map(String);
  const { status, stdout, stderr } = withArrays(matrix, (folder) =>
    mpirun(ranks, readFileSync(SCRIPT, "utf8"), [folder, ...args]),
  );
  const where = `${ranks} rank${ranks > 1 ? "s" : ""}`;
  if (status !== 0) {
    console.error(`PETSc failed on ${where}, so it is left out:\n${stderr}`);
    return [];
  }
  const { seconds, iterations, accuracy, version }: PeerOutput = JSON.parse(stdout);
  const name = `PETSc ${version}, ${where}, ${iterations} iterations`;
  return [{ name, seconds: median(seconds), accuracy }];
}
