import type { SpawnSyncReturns } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { CsrMatrix } from "@orthoblock/core";
import { launch, type Site } from "./cluster/launch.js";
import { median, type Timing } from "./timing.js";

const SCRIPT: string = fileURLToPath(new URL("../peers/petsc_peer.py", import.meta.url));
/** Debian's own Python, the one that python3-petsc4py installs into. */
const PYTHON: string = "/usr/bin/python3";
const DEBIAN_BUILDS: string = "/usr/lib/petscdir";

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

function mpirun(ranks: number, args: readonly string[], site?: Site): SpawnSyncReturns<string> {
  const env = { PETSC_DIR: petscDirectory(), OPENBLAS_NUM_THREADS: "1" };
  return launch(ranks, [PYTHON, ...args], site, env);
}

export function hasPetsc(): boolean {
  return mpirun(1, ["-c", "from petsc4py import PETSc"]).status === 0;
}

/** Gives `work` a folder with the three arrays of A. */
function withArrays<T>({ indptr, indices, data }: CsrMatrix, work: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), "orthoblock-petsc-"));
  try {
    for (const [name, array] of Object.entries({ indptr, indices, data })) {
      writeFileSync(join(folder, name), array);
    }
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** PETSc on this many ranks, without the time to assemble the matrix; nothing if it failed. */
export function timePetsc(work: PetscWork, ranks: number, repeats: number, site?: Site): Timing[] {
  const { matrix, preconditioner, rtol, maxIterations } = work;
  const args = [preconditioner, rtol, maxIterations, repeats].map(String);
  const { status, stdout, stderr } = withArrays(matrix, (folder) =>
    mpirun(ranks, [SCRIPT, folder, ...args], site),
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
