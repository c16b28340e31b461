// What a user meets who has tuned nothing: a first call, and cores that are not free.
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { grid, loadTall, tall } from "../inputs/matrices.js";
import { forIterations } from "../inputs/tasks.js";
import type { Contestant } from "../measure/contestant.js";
import { race } from "../measure/race.js";
import { probed } from "../ours/probe.js";
import { ourQr } from "../ours/qr.js";
import { ourSolve } from "../ours/solve.js";
import { coldScipyQr } from "../peers/scipy.js";
import type { Settings } from "../settings.js";
import type { Rows } from "./suite.js";

const backend = "native" as const;

export async function* cold(settings: Settings): Rows {
  const matrix = tall(1e6, 32, 1e6, settings);
  const options = { backend, threads: settings.threads };
  const { ours, other } = await race(
    {
      ours: probed("auto", { kind: "cold qr", matrix, options }),
      other: await coldScipyQr(matrix, settings),
    },
    settings,
  );
  yield { table: "first-use", work: `first call of qr, ${matrix.title}`, ours, other, aim: 3 };
}

export async function* crowded(settings: Settings): Rows {
  const matrix = tall(1e6, 32, 1e6, settings);
  const [X, task] = [loadTall(matrix), forIterations(grid(64, settings))];
  const works: Record<string, (name: string, threads: number) => Contestant> = {
    [`qr, ${matrix.title}`]: (name, threads) => ourQr(name, X, { backend, threads }),
    [task.title]: (name, threads) => ourSolve(name, task, { backend, threads }),
  };
  const cores = availableParallelism();
  for (const [threads, busy] of [
    [4 * cores, 0],
    [cores, cores - 1],
  ]) {
    const spinners = Array.from({ length: busy }, () => new Worker("for (;;);", { eval: true }));
    try {
      for (const [title, on] of Object.entries(works)) {
        const pair = { ours: on(`${threads} threads`, threads), other: on("1 thread", 1) };
        const work = `${title}, ${cores - busy} of ${cores} cores free`;
        yield {
          table: "first-use",
          work,
          ...(await race(pair, settings)),
          ratio: "time",
          aim: 1.5,
        };
      }
    } finally {
      await Promise.all(spinners.map((spinner) => spinner.terminate()));
    }
  }
}
