// Our times include checking and copying the matrix; PETSc's do not include assembling it.
import { type CsrMatrix, lookUp } from "@orthoblock/core";
import { convectionDiffusion, ones, unstructuredMesh } from "@orthoblock/gallery";
import { methods, type SolveOptions, solve } from "orthoblock";
import { hasPetsc, timePetsc } from "./petsc.js";
import { timeSplit } from "./time-split.js";
import { type Comparison, type Settings, type Timing, time } from "./timing.js";

type Contestant = SolveOptions & { readonly method: string };

const CONVECTION: number = 0.2;
/** 512,000 rows. */
const MESH_SIZE: number = 80;
const TO_CONVERGENCE = { preconditioner: "none", rtol: 1e-8, maxIterations: 10_000 } as const;
const CGS2: Contestant = { method: "gmres", skeleton: "cgs2" };

function timeSolve(
  A: CsrMatrix,
  { threads, repeats }: Settings,
  name: string,
  options: Contestant,
): Timing {
  const b = ones(A.rows);
  const run = (method: SolveOptions["method"]): ReturnType<typeof solve> =>
    solve(A, b, { ...options, method, threads, backend: "wasm" });
  const { seconds, result } = time(repeats, () => run(options.method));
  const split = timeSplit(lookUp("solver", options.method, methods.solvers), run);
  return {
    name: `${name}, ${result.iterations} iterations (${split})`,
    seconds,
    accuracy: result.relativeResidual,
  };
}

function* autoOn(A: CsrMatrix, title: string, settings: Settings): Generator<Comparison> {
  const timed = (name: string, options: Contestant): Timing =>
    timeSolve(A, settings, name, { ...TO_CONVERGENCE, ...options });
  const petsc = hasPetsc()
    ? timePetsc({ ...TO_CONVERGENCE, matrix: A }, settings.threads, settings.repeats)
    : [];
  yield {
    work: `GMRES(30) to 1e-8, ${title}`,
    ours: timed("auto", { method: "auto" }),
    peers: [...petsc, timed("our CGS2", CGS2)],
  };
}

/** The default solver beside PETSc, on as many ranks as we have threads, and beside our own CGS2. */
export function* autoOnGrids(settings: Settings): Generator<Comparison> {
  for (const size of settings.grids) {
    yield* autoOn(convectionDiffusion(size, 3, CONVECTION), `${size}³`, settings);
  }
}

export function autoOnMesh(settings: Settings): Generator<Comparison> {
  return autoOn(
    unstructuredMesh(MESH_SIZE, CONVECTION),
    `mesh of ${MESH_SIZE ** 3} rows`,
    settings,
  );
}

const MONOMIAL = { step: 5, basis: "monomial" } as const;
const CONTESTANTS = {
  CGS2,
  BCGS2: { method: "s-step", skeleton: "bcgs2", muscle: "cholqr2", ...MONOMIAL },
  "two-stage": { method: "s-step", skeleton: "two-stage", ...MONOMIAL },
  "CA-GMRES": { method: "ca-gmres", muscle: "cholqr", step: 10 },
  BCGSI2: { method: "bcgsi2-gmres", ...MONOMIAL },
  RBGS: { method: "rbgs-gmres", sketch: "countsketch", sketchSize: 600, ...MONOMIAL },
  RTBGS: { method: "rtbgs-gmres", sketch: "countsketch", sketchSize: 600, ...MONOMIAL },
} as const satisfies Record<string, Contestant>;

type Name = keyof typeof CONTESTANTS;

const HEADLINES: readonly (readonly [faster: Name, slower: Name, published: string])[] = [
  ["BCGS2", "CGS2", "1.8× on 192 GPUs, Yamazaki and others 2024"],
  ["two-stage", "BCGS2", "1.6× on 192 GPUs, Yamazaki and others 2024"],
  ["CA-GMRES", "CGS2", "1.3× to 2.1× on 1 to 3 GPUs, Yamazaki and others 2014"],
  ["BCGSI2", "CGS2", "up to 4.1× on a cluster, Ernstbrunner and Gansterer 2025"],
  ["RBGS", "BCGSI2", "up to 2.3× on a cluster, Ernstbrunner and Gansterer 2025"],
  ["RTBGS", "BCGSI2", "up to 4.8× on a cluster, Ernstbrunner and Gansterer 2025"],
];

/** The papers' speed-ups on their hardware, beside ours for two cycles of 60 on the first grid. */
export function* besidePapers(settings: Settings): Generator<Comparison> {
  const [size] = settings.grids;
  const A = convectionDiffusion(size, 3, CONVECTION);
  const timings = new Map<Name, Timing>();
  const timed = (name: Name): Timing => {
    const options = { ...CONTESTANTS[name], restart: 60, rtol: 0, maxIterations: 120 };
    const timing = timings.get(name) ?? timeSolve(A, settings, name, options);
    timings.set(name, timing);
    return timing;
  };
  for (const [faster, slower, published] of HEADLINES) {
    yield {
      work: `GMRES(60), ${size}³; published: ${published}`,
      ours: timed(faster),
      peers: [timed(slower)],
    };
  }
}
