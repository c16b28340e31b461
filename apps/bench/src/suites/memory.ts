import type { SolveOptions } from "orthoblock";
import { GRIDS, grid, loadSparse, tall } from "../inputs/matrices.js";
import { forIterations } from "../inputs/tasks.js";
import { type Footprint, footprint } from "../ours/probe.js";
import type { Settings } from "../settings.js";
import type { Rows } from "./suite.js";
import { QR_CASES } from "./tall-qr.js";

const STEP: number = 5;
/** The vectors that a solver may hold beside its basis. */
const SPARE_VECTORS: number = 6;
const ROW = { table: "memory", ratio: "memory" } as const;

export async function* memory(settings: Settings): Rows {
  const options = { backend: "wasm", threads: settings.threads } as const;
  for (const { shape } of QR_CASES.filter(({ aims }) => aims.wasm)) {
    const matrix = tall(...shape, settings);
    const { memory: ours, base } = await footprint("auto, with X", { kind: "qr", matrix, options });
    yield { ...ROW, work: `qr in place, ${matrix.title}`, ours, other: base("X"), aim: 1.1 };
  }

  for (const size of GRIDS) {
    const task = forIterations(grid(size, settings), 60);
    const vectorBytes = 8 * loadSparse(task.matrix).rows;
    const of = (method: string, more?: SolveOptions): Promise<Footprint> =>
      footprint(method, { kind: "solve", task, options: { ...options, method, ...more } });
    const [gmres, sStep] = [await of("gmres"), await of("s-step", { step: STEP })];
    for (const [{ memory: ours, base }, vectors] of [
      [gmres, task.restart + SPARE_VECTORS],
      [sStep, task.restart + STEP + SPARE_VECTORS],
    ] as const) {
      const other = base(`the matrix and ${vectors} vectors`, vectors * vectorBytes);
      yield { ...ROW, work: task.title, ours, other, aim: 1 };
    }
    // Float32 cycles follow another path, so their residual gets more slack.
    const loose = { ...task, limit: Math.max(2 * task.limit, 1e-4) };
    const probe = { kind: "solve", task: loose, options: { ...options, method: "mixed" } } as const;
    const { memory: ours } = await footprint("mixed", probe);
    yield { ...ROW, work: task.title, ours, other: gmres.memory, aim: 0.75 };
  }

  const matrix = tall(1e4, 8, 1e6, settings);
  const name = "the process after 2000 calls";
  const { memory: ours, base } = await footprint(name, { kind: "many calls", matrix, options });
  yield { ...ROW, work: `qr, ${matrix.title}`, ours, other: base("after 1000"), aim: 1.05 };
}
