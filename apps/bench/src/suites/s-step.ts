import { lookUp } from "@orthoblock/core";
import { ones } from "@orthoblock/gallery";
import { methods, type SolveOptions, solve } from "orthoblock";
import { GRIDS, grid, loadSparse, mesh } from "../inputs/matrices.js";
import { type Task, toTolerance } from "../inputs/tasks.js";
import type { Contestant } from "../measure/contestant.js";
import { race } from "../measure/race.js";
import { optionsOf, ourSolve } from "../ours/solve.js";
import { timeSplit } from "../ours/time-split.js";
import { startPetsc } from "../peers/petsc.js";
import type { Settings } from "../settings.js";
import type { Rows } from "./suite.js";

type Scheme = SolveOptions & { readonly method: string };

/** 512,000 rows. */
const MESH_SIZE: number = 80;
const CGS2: Scheme = { method: "gmres", skeleton: "cgs2" };

function splitOf(task: Task, scheme: Scheme): string {
  const A = loadSparse(task.matrix);
  const b = ones(A.rows);
  return timeSplit(lookUp("solver", scheme.method, methods.solvers), (method) =>
    solve(A, b, { ...optionsOf(task), ...scheme, method }),
  );
}

/** The default solver beside PETSc, on as many ranks as we have threads, and beside our own CGS2. */
export async function* auto(settings: Settings): Rows {
  const onWasm = { backend: "wasm", threads: settings.threads } as const;
  const onRanks = await startPetsc(settings.threads, settings);
  for (const matrix of [...GRIDS.map((size) => grid(size, settings)), mesh(MESH_SIZE, settings)]) {
    const task = toTolerance(matrix, 1e-8);
    const { ours, petsc, cgs2 } = await race(
      {
        ours: ourSolve("auto", task, onWasm),
        petsc: onRanks(task),
        cgs2: ourSolve("our CGS2", task, { ...CGS2, ...onWasm }),
      },
      settings,
    );
    const row = { table: "s-step", work: task.title, ours } as const;
    const ofAuto = splitOf(task, { method: "auto", ...onWasm });
    yield { ...row, other: petsc, aim: 1.3, note: `auto: ${ofAuto}` };
    const ofCgs2 = splitOf(task, { ...CGS2, ...onWasm });
    yield { ...row, other: cgs2, aim: 1.5, note: `CGS2: ${ofCgs2}` };
  }
}

const MONOMIAL = { step: 5, polynomial: "monomial" } as const;
const SKETCHED = { sketch: "countsketch", sketchSize: 600, ...MONOMIAL } as const;
const SCHEMES = {
  CGS2,
  BCGS2: { method: "s-step", skeleton: "bcgs2", muscle: "cholqr2", ...MONOMIAL },
  "two-stage": { method: "s-step", skeleton: "two-stage", ...MONOMIAL },
  "CA-GMRES": { method: "ca-gmres", muscle: "cholqr", step: 10 },
  BCGSI2: { method: "bcgsi2-gmres", ...MONOMIAL },
  RBGS: { method: "rbgs-gmres", ...SKETCHED },
  RTBGS: { method: "rtbgs-gmres", ...SKETCHED },
} as const satisfies Record<string, Scheme>;

type Name = keyof typeof SCHEMES;

const HEADLINES: readonly (readonly [faster: Name, slower: Name, published: string])[] = [
  ["BCGS2", "CGS2", "1.8× on 192 GPUs [1]"],
  ["two-stage", "BCGS2", "1.6× on 192 GPUs [1]"],
  ["CA-GMRES", "CGS2", "1.3× to 2.1× on 1 to 3 GPUs [2]"],
  ["BCGSI2", "CGS2", "up to 4.1× on a cluster [3]"],
  ["RBGS", "BCGSI2", "up to 2.3× on a cluster [3]"],
  ["RTBGS", "BCGSI2", "up to 4.8× on a cluster [3]"],
];

/** To a tolerance, since a sketched method gains less in each iteration. */
export async function* papers(settings: Settings): Rows {
  const task = toTolerance(grid(GRIDS[0], settings), 1e-8, 60);
  const contestants = Object.entries(SCHEMES).map(([name, scheme]): [string, Contestant] => [
    name,
    ourSolve(name, task, { ...scheme, backend: "wasm", threads: settings.threads }),
  ]);
  const entries = await race(Object.fromEntries(contestants), settings);
  for (const [faster, slower, published] of HEADLINES) {
    const [ours, other] = [entries[faster], entries[slower]];
    yield { table: "papers", work: task.title, ours, other, note: `published: ${published}` };
  }
}
