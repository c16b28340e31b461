// GMRES(30) on convection-diffusion. Our times include checking and copying the matrix.
import { type CsrMatrix, formatBytes } from "@orthoblock/core";
import { convectionDiffusion, ones } from "@orthoblock/gallery";
import { type SolveOptions, solve } from "orthoblock";
import { probe } from "./memory.js";
import { hasPetsc, type PetscWork, timePetsc } from "./petsc.js";
import { type Comparison, type Settings, type Timing, time } from "./timing.js";

const CONVECTION: number = 0.2;

function timeOurs(A: CsrMatrix, { threads, repeats }: Settings, options: SolveOptions): Timing {
  const b = ones(A.rows);
  const { seconds, result } = time(repeats, () =>
    solve(A, b, { ...options, restart: 30, threads }),
  );
  const name = `${result.method}, ${result.iterations} iterations`;
  return { name, seconds, accuracy: result.relativeResidual };
}

function* besidePetsc(
  settings: Settings,
  title: string,
  work: Omit<PetscWork, "matrix">,
  rankCounts: readonly number[],
): Generator<Comparison> {
  const installed = hasPetsc();
  if (!installed) console.error("mpirun or python3-petsc4py is missing, so PETSc is left out.");
  const { rtol, maxIterations } = work;
  const preconditioner = work.preconditioner === "ilu" ? "ilu0" : "none";
  for (const size of settings.grids) {
    const A = convectionDiffusion(size, 3, CONVECTION);
    yield {
      work: `${title}, ${size}³`,
      ours: timeOurs(A, settings, { method: "gmres", preconditioner, rtol, maxIterations }),
      peers: (installed ? rankCounts : []).flatMap((ranks) =>
        timePetsc({ ...work, matrix: A }, ranks, settings.repeats),
      ),
    };
  }
}

/** A fixed number of iterations, beside PETSc on one rank and on as many as we have threads. */
export function petsc(settings: Settings): Generator<Comparison> {
  const work = { preconditioner: "none", rtol: 0, maxIterations: 120 } as const;
  const rankCounts = [...new Set([1, settings.threads])];
  return besidePetsc(settings, "GMRES(30), 120 iterations", work, rankCounts);
}

/** Set-up included. On more ranks PETSc has only block Jacobi, which is another method. */
export function ilu(settings: Settings): Generator<Comparison> {
  const work = { preconditioner: "ilu", rtol: 1e-8, maxIterations: 10_000 } as const;
  return besidePetsc(settings, "GMRES(30) with ILU(0) to 1e-8", work, [1]);
}

/** Float32 cycles beside our own float64 solver, each with the peak memory that it adds. */
export function* mixed(settings: Settings): Generator<Comparison> {
  for (const size of settings.grids) {
    const A = convectionDiffusion(size, 3, CONVECTION);
    const [ours, peer] = ["mixed", "gmres"].map((method): Timing => {
      const timing = timeOurs(A, settings, { method, rtol: 1e-10 });
      const { growth } = probe("gmres", size, 0, settings.threads, method);
      return { ...timing, name: `${timing.name}, ${formatBytes(growth)}` };
    });
    yield { work: `GMRES(30) to 1e-10, ${size}³`, ours, peers: [peer] };
  }
}
