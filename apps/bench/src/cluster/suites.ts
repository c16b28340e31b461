// Two ranks of one thread each. Our times include finding the ghosts; PETSc's leave out its assembly.
import { convectionDiffusion, logscaled, ones } from "@orthoblock/gallery";
import { allocate, qr, type SolveOptions, solve } from "orthoblock";
import { hasPetsc, timePetsc } from "../petsc.js";
import { type Comparison, type Settings, type Timing, time } from "../timing.js";
import { type Cost, costOf, predict } from "./cost-model.js";
import { type Network, type Run, runJob } from "./job.js";
import { canLink, withLink } from "./link.js";

const TO_CONVERGENCE = { preconditioner: "none", rtol: 1e-8, maxIterations: 10_000 } as const;
const TALL: readonly [number, number] = [1e6, 32];

function named({ name, seconds, accuracy, iterations }: Run): Timing {
  return {
    name: `${name}, 2 ranks${iterations ? `, ${iterations} iterations` : ""}`,
    seconds,
    accuracy,
  };
}

function factorOnThreads(repeats: number): Timing {
  const [{ data }, X] = [logscaled(...TALL, 1e6), allocate(...TALL)];
  const { seconds } = time(
    repeats,
    () => qr(X, { overwrite: true, threads: 2 }),
    () => X.data.set(data),
  );
  X.release();
  return { name: "one process, 2 threads", seconds };
}

/** Over shared memory, beside one process with two threads and beside PETSc. */
export function* besideThreads({ grids, repeats }: Settings): Generator<Comparison> {
  const solvers = { gmres: { method: "gmres" }, auto: {} } as const;
  for (const [k, size] of grids.entries()) {
    const matrix = convectionDiffusion(size, 3);
    const answer = runJob({ repeats, size, solvers, ...(k === 0 && { qr: TALL }) }, 2);
    const petsc = answer && hasPetsc() ? timePetsc({ ...TO_CONVERGENCE, matrix }, 2, repeats) : [];
    for (const run of answer?.runs ?? []) {
      if (run.name === "qr") {
        yield {
          work: `qr in place, κ = 1e6, ${TALL.join("×")}`,
          ours: named(run),
          peers: [factorOnThreads(repeats)],
        };
        continue;
      }
      const b = ones(matrix.rows);
      const { seconds, result } = time(repeats, () =>
        solve(matrix, b, { method: run.name, threads: 2 }),
      );
      const threads = {
        name: "one process, 2 threads",
        seconds,
        accuracy: result.relativeResidual,
      };
      yield { work: `GMRES(30) to 1e-8, ${size}³`, ours: named(run), peers: [threads, ...petsc] };
    }
  }
}

const SIZE: number = 64;
/** Milliseconds. The first fits the model's flop rates, and the others check it. */
const DELAYS: readonly number[] = [0, 0.3, 1, 2];
const BESIDE_PETSC_DELAY: number = 1;
const ITERATIONS: number = 120;
const RESTART: number = 30;

/** With the number of times that each projects a vector on the basis. */
const SCHEMES: Readonly<Record<string, readonly [passes: number, SolveOptions]>> = {
  MGS: [1, { method: "gmres", skeleton: "MGS" }],
  CGS2: [2, { method: "gmres", skeleton: "CGS2" }],
  "one reduction": [2, { method: "gmres" }],
  "s-step": [2, { method: "s-step", step: 5 }],
  "two-stage": [2, { method: "s-step", step: 5, skeleton: "two-stage" }],
};

/** A product has 14 flops a row, and a pass over half the basis 2·restart. */
function flopsOf(name: string): number {
  return (SIZE ** 3 / 2) * ITERATIONS * (14 + SCHEMES[name][0] * 2 * RESTART);
}

const PROJECTED_RANKS: number = 10_000;
const FABRICS: Readonly<Record<string, Network>> = {
  "2 µs and 12.5 GB/s": { latency: 2e-6, bandwidth: 12.5e9 },
  "30 µs and 1.25 GB/s": { latency: 30e-6, bandwidth: 1.25e9 },
};

function* projections(costs: ReadonlyMap<string, Cost>): Generator<Comparison> {
  for (const [fabric, network] of Object.entries(FABRICS)) {
    const [peer, ...others] = ["CGS2", "MGS", "one reduction", "s-step", "two-stage"].flatMap(
      (name) => {
        const cost = costs.get(name);
        return cost
          ? {
              name: `${name} at ${(cost.rate / 1e9).toFixed(1)} GFLOP/s`,
              seconds: predict(cost, network, PROJECTED_RANKS),
            }
          : [];
      },
    );
    for (const ours of others)
      yield { work: `Projection: ${PROJECTED_RANKS} ranks, ${fabric}`, ours, peers: [peer] };
  }
}

/** Across a link with a delay: each scheme beside the cost model, and `auto` beside PETSc. */
export async function* acrossDelays(settings: Settings): AsyncGenerator<Comparison> {
  if (!canLink()) {
    console.error("A link with a delay needs root, iproute2 and Open MPI, so it is left out.");
    return;
  }
  const { repeats } = settings;
  const fixed = { restart: RESTART, rtol: 0, maxIterations: ITERATIONS };
  const solvers = Object.fromEntries(
    Object.entries(SCHEMES).map(([name, [, options]]) => [name, { ...options, ...fixed }]),
  );
  const costs = new Map<string, Cost>();
  for (const delay of DELAYS) {
    const answer = await withLink(delay, settings, (site) =>
      runJob({ repeats, size: SIZE, solvers, ghostDepth: 5 }, 2, site),
    );
    if (!answer) return;
    const { network } = answer;
    const link = `${(1e3 * network.latency).toPrecision(2)} ms and ${Math.round(network.bandwidth / 1e6)} MB/s`;
    for (const run of answer.runs) {
      const cost = costs.get(run.name) ?? costOf(run, flopsOf(run.name), network);
      costs.set(run.name, cost);
      const model = {
        name: `model, ${run.traffic.collectives} collectives, ${run.traffic.exchanges} exchanges`,
        seconds: predict(cost, network),
      };
      const { name, seconds, accuracy } = run;
      yield {
        work: `${ITERATIONS} iterations, ${SIZE}³, ${link}`,
        ours: { name, seconds, accuracy },
        peers: [model],
        latency: network.latency,
      };
    }
  }
  yield* await withLink(BESIDE_PETSC_DELAY, settings, (site): Comparison[] => {
    const work = { ...TO_CONVERGENCE, matrix: convectionDiffusion(SIZE, 3) };
    const runs = runJob({ repeats, size: SIZE, solvers: { auto: {} } }, 2, site)?.runs ?? [];
    const peers = hasPetsc() ? timePetsc(work, 2, repeats, site) : [];
    return runs.map((run) => ({
      work: `GMRES(30) to 1e-8, ${SIZE}³, ${BESIDE_PETSC_DELAY} ms apart`,
      ours: named(run),
      peers,
    }));
  });
  yield* projections(costs);
}
