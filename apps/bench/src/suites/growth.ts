import { freemem } from "node:os";
import { grid, loadTall, shapeTitle, type Tall, tall } from "../inputs/matrices.js";
import { forIterations } from "../inputs/tasks.js";
import type { Entry } from "../measure/contestant.js";
import { race } from "../measure/race.js";
import { footprint } from "../ours/probe.js";
import { ourQr } from "../ours/qr.js";
import { ourSolve } from "../ours/solve.js";
import type { Settings } from "../settings.js";
import type { Rows } from "./suite.js";
import { QR_CASES } from "./tall-qr.js";

/** The second has ten times the rows of the first. */
const GROWING_GRIDS: readonly number[] = [64, 138];
const MOST_REPEATS: number = 3;

function timeStack(
  matrix: Tall,
  copies: number,
  { threads, repeats }: Settings,
): Promise<Record<"ours" | "other", Entry>> {
  const { rows, cols } = matrix;
  const [X, options] = [loadTall(matrix), { backend: "native", threads } as const];
  const name = shapeTitle(copies * rows, cols);
  const fits = (copies + 4) * X.data.byteLength < freemem();
  return race(
    {
      ours: fits ? ourQr(name, X, options, { copies }) : { name },
      other: ourQr(shapeTitle(rows, cols), X, options),
    },
    { repeats: Math.min(repeats, MOST_REPEATS) },
  );
}

export async function* growth(settings: Settings): Rows {
  const options = { backend: "native", threads: settings.threads } as const;
  const table = "growth";
  for (const { shape } of QR_CASES) {
    const matrix = tall(...shape, settings);
    const work = `qr, ${matrix.title}`;
    const { ours, other } = await timeStack(matrix, 10, settings);
    yield { table, work, ours, other, ratio: "time" };
    if (ours.fault) continue;
    const large = await footprint(ours.name, { kind: "qr", matrix, options, copies: 10 });
    const small = await footprint(other.name, { kind: "qr", matrix, options });
    yield { table, work, ours: large.memory, other: small.memory, ratio: "memory" };
  }

  const matrix = tall(1e6, 32, 1e6, settings);
  const twenty = await timeStack(matrix, 20, settings);
  yield { table, work: `qr, ${matrix.title}, twentyfold`, ...twenty, ratio: "time", aim: 25 };

  const tasks = GROWING_GRIDS.map((size) => forIterations(grid(size, settings)));
  const [other, ours] = tasks.map((task) => ourSolve(task.matrix.title, task, options));
  const repeats = Math.min(settings.repeats, MOST_REPEATS);
  const work = tasks[0].title;
  yield { table, work, ...(await race({ ours, other }, { repeats })), ratio: "time" };
  const peaks: Entry[] = [];
  for (const task of tasks) {
    peaks.push((await footprint(task.matrix.title, { kind: "solve", task, options })).memory);
  }
  yield { table, work, ours: peaks[1], other: peaks[0], ratio: "memory" };
}
