import { ranksTitle } from "../cluster/launch.js";
import { GRIDS, grid, loadTall, tall } from "../inputs/matrices.js";
import { forIterations } from "../inputs/tasks.js";
import { race } from "../measure/race.js";
import { ourQr } from "../ours/qr.js";
import { startRanks } from "../ours/ranks.js";
import { ourSolve } from "../ours/solve.js";
import { startPetsc } from "../peers/petsc.js";
import type { Settings } from "../settings.js";
import type { Rows } from "./suite.js";

/** Over shared memory, beside one process with as many threads and beside PETSc. */
export async function* ranks(settings: Settings): Rows {
  const { threads } = settings;
  const [onRanks, petsc] = [
    await startRanks(threads, settings),
    await startPetsc(threads, settings),
  ];
  const [spread, together] = [ranksTitle(threads), `one process, ${threads} threads`];
  const nearThreads = { table: "ranks", ratio: "time", aim: 1.2 } as const;

  const matrix = tall(1e6, 32, 1e6, settings);
  const pair = {
    ours: onRanks(`auto, ${spread}`, { kind: "qr", matrix }),
    other: ourQr(together, loadTall(matrix), { threads }),
  };
  yield { ...nearThreads, work: `qr, ${matrix.title}`, ...(await race(pair, settings)) };

  for (const size of GRIDS) {
    const task = forIterations(grid(size, settings));
    for (const method of ["auto", "gmres"]) {
      const { ours, other, peer } = await race(
        {
          ours: onRanks(`${method}, ${spread}`, { kind: "solve", task, options: { method } }),
          other: ourSolve(together, task, { method, threads }),
          peer: petsc(task),
        },
        settings,
      );
      yield { ...nearThreads, work: task.title, ours, other };
      yield { table: "ranks", work: task.title, ours, other: peer, aim: 1 };
    }
  }
}
