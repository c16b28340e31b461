import type { SolveOptions } from "orthoblock";
import { type Cost, fitCost, type Network, predict } from "../cluster/cost-model.js";
import type { Site } from "../cluster/launch.js";
import { canLink, withLink } from "../cluster/link.js";
import { GRIDS, grid, loadSparse } from "../inputs/matrices.js";
import { forIterations, type Task, toTolerance } from "../inputs/tasks.js";
import { type Contestant, calculated, type Entry } from "../measure/contestant.js";
import { race } from "../measure/race.js";
import { figureOf, type Row } from "../measure/row.js";
import { MESSAGE_WORDS, startRanks } from "../ours/ranks.js";
import { startPetsc } from "../peers/petsc.js";
import type { Settings } from "../settings.js";
import type { Rows } from "./suite.js";

/** Milliseconds each way. The first fits the model's flop rates, and the others check it. */
const DELAYS: readonly number[] = [0, 0.3, 1];
const BESIDE_PETSC_DELAY: number = 1;
const STEP: number = 5;
const MOST_REPEATS: number = 3;

/** With the number of times that each projects a vector on the basis. */
const SCHEMES: Readonly<Record<string, readonly [passes: number, SolveOptions]>> = {
  MGS: [1, { method: "gmres", skeleton: "MGS" }],
  CGS2: [2, { method: "gmres", skeleton: "CGS2" }],
  "one reduction": [2, { method: "gmres" }],
  "s-step": [2, { method: "s-step", step: STEP }],
  "two-stage": [2, { method: "s-step", step: STEP, skeleton: "two-stage" }],
};

const PROJECTED_RANKS: number = 10_000;
const FABRICS: Readonly<Record<string, Network>> = {
  "2 µs and 12.5 GB/s": { latency: 2e-6, bandwidth: 12.5e9 },
  "30 µs and 1.25 GB/s": { latency: 30e-6, bandwidth: 1.25e9 },
};

/** On one of two ranks. A pass over half the basis has 2·restart flops a row. */
function flopsOf({ matrix, maxIterations, restart }: Task, passes: number): number {
  const { rows, data } = loadSparse(matrix);
  return maxIterations * (data.length + rows * passes * restart);
}

async function timeSchemes(
  task: Task,
  settings: Settings,
  site: Site,
): Promise<{ network: Network; entries: Entry[] }> {
  const onRanks = await startRanks(2, settings, site);
  const contestants: Record<string, Contestant> = {
    reduction: onRanks("a reduction", { kind: "reduction" }),
    exchange: onRanks("an exchange", { kind: "exchange" }),
  };
  for (const [name, [, options]] of Object.entries(SCHEMES)) {
    contestants[name] = onRanks(name, { kind: "solve", task, options, ghostDepth: STEP });
  }
  const { reduction, exchange, ...entries } = await race(contestants, settings);
  const latency = figureOf(reduction);
  if (Number.isNaN(latency)) throw new Error("the ranks could not reach each other");
  // Noise can hide the time of the bytes.
  const bandwidth = (8 * MESSAGE_WORDS) / Math.max(figureOf(exchange) - latency, 0);
  return { network: { latency, bandwidth }, entries: Object.values(entries) };
}

async function besidePetsc(task: Task, settings: Settings, site: Site): Promise<Row> {
  const [onRanks, petsc] = [
    await startRanks(2, settings, site),
    await startPetsc(2, settings, site),
  ];
  const ours = onRanks("auto, 2 ranks", { kind: "solve", task, options: {} });
  const work = `${task.title}, ${BESIDE_PETSC_DELAY} ms apart`;
  return { table: "ranks", work, ...(await race({ ours, other: petsc(task) }, settings)), aim: 3 };
}

function* projections(costs: ReadonlyMap<string, Cost>): Generator<Row> {
  for (const [fabric, network] of Object.entries(FABRICS)) {
    const work = `projected: ${PROJECTED_RANKS.toLocaleString("en")} ranks, ${fabric}`;
    const entries = [...costs].map(([name, cost]) =>
      calculated(name, predict(cost, network, PROJECTED_RANKS)),
    );
    const other = entries.find(({ name }) => name === "CGS2");
    for (const ours of entries) {
      if (other && ours !== other) yield { table: "projection", work, ours, other };
    }
  }
}

export async function* latency(given: Settings): Rows {
  if (!canLink()) {
    console.error("A link with a delay needs root, iproute2 and Open MPI, so it is left out.");
    return;
  }
  const settings = { ...given, repeats: Math.min(given.repeats, MOST_REPEATS) };
  const matrix = grid(GRIDS[0], settings);
  yield await withLink(BESIDE_PETSC_DELAY, settings, (site) =>
    besidePetsc(toTolerance(matrix, 1e-8), settings, site),
  );
  const task = forIterations(matrix, settings.quick ? 30 : 120);
  const costs = new Map<string, Cost>();
  for (const delay of DELAYS) {
    const { network, entries } = await withLink(delay, settings, (site) =>
      timeSchemes(task, settings, site),
    );
    const work = `${task.title}, ${(1e3 * network.latency).toPrecision(2)} ms a reduction`;
    for (const ours of entries) {
      const { name, traffic } = ours;
      const fits = traffic !== undefined && !costs.has(name);
      if (fits) {
        costs.set(name, fitCost(figureOf(ours), flopsOf(task, SCHEMES[name][0]), traffic, network));
      }
      const cost = costs.get(name);
      const other = calculated("the model", cost ? predict(cost, network) : Number.NaN);
      const note = fits
        ? `fitted here: ${traffic.collectives} collectives, ${traffic.exchanges} exchanges`
        : undefined;
      yield { table: "latency", work, ours, other, ratio: "time", note, latency: network.latency };
    }
  }
  yield* projections(costs);
}
