import { GRIDS, grid, loadSparse } from "../inputs/matrices.js";
import { forIterations, toTolerance } from "../inputs/tasks.js";
import { race } from "../measure/race.js";
import { gmresRoofline } from "../measure/roofline.js";
import { ourSolve } from "../ours/solve.js";
import { startPetsc } from "../peers/petsc.js";
import { scipyGmres } from "../peers/scipy.js";
import type { Settings } from "../settings.js";
import type { Rows } from "./suite.js";

/** A fixed number of iterations. */
export async function* gmres(settings: Settings): Rows {
  const { threads, limits } = settings;
  const [onOne, onAll] = [await startPetsc(1, settings), await startPetsc(threads, settings)];
  for (const size of GRIDS) {
    const task = forIterations(grid(size, settings));
    const { auto, petsc, native, serial, wasm, scipy } = await race(
      {
        auto: ourSolve("auto", task, { backend: "native", threads }),
        petsc: onAll(task),
        native: ourSolve("gmres", task, { method: "gmres", backend: "native", threads }),
        serial: onOne(task),
        wasm: ourSolve("gmres", task, { method: "gmres", backend: "wasm", threads }),
        scipy: await scipyGmres(task, settings),
      },
      settings,
    );
    const work = task.title;
    yield { table: "native-solve", work, ours: auto, other: petsc, aim: 2 };
    yield { table: "native-solve", work, ours: native, other: petsc };
    yield { table: "wasm-solve", work, ours: wasm, other: scipy, aim: 2 };
    yield { table: "wasm-solve", work, ours: wasm, other: serial };
    yield { table: "wasm-solve", work, ours: wasm, other: petsc, aim: 1 };
    const other = gmresRoofline(loadSparse(task.matrix), task.maxIterations, task.restart, limits);
    yield { table: "roofline", work, ours: native, other, ratio: "share" };
  }
}

/** On more ranks PETSc has only block Jacobi, which is another method. */
export async function* ilu(settings: Settings): Rows {
  const petsc = await startPetsc(1, settings);
  const options = { method: "gmres", preconditioner: "ilu0", backend: "wasm" } as const;
  for (const size of GRIDS) {
    const task = toTolerance(grid(size, settings), 1e-8);
    const { ours, serial, other } = await race(
      {
        ours: ourSolve("gmres", task, { ...options, threads: settings.threads }),
        other: petsc(task, "ilu"),
        serial: ourSolve("gmres, 1 thread", task, { ...options, threads: 1 }),
      },
      settings,
    );
    const row = {
      table: "wasm-solve",
      work: `${task.title}, ILU(0)`,
      other,
      ratio: "time",
    } as const;
    yield { ...row, ours, aim: 1.2, note: "not at equal threads" };
    yield { ...row, ours: serial };
  }
}

export async function* mixed(settings: Settings): Rows {
  const { threads } = settings;
  const onRanks = await startPetsc(threads, settings);
  for (const size of GRIDS) {
    const task = toTolerance(grid(size, settings), 1e-10);
    const coarse = { cyclePrecision: "float32", backend: "native", threads } as const;
    const { auto, native, petsc, wasm, float64 } = await race(
      {
        auto: ourSolve("auto, float32 cycles", task, coarse),
        native: ourSolve("mixed", task, { method: "mixed", backend: "native", threads }),
        petsc: onRanks(task),
        wasm: ourSolve("mixed", task, { method: "mixed", backend: "wasm", threads }),
        float64: ourSolve("our gmres", task, { method: "gmres", backend: "wasm", threads }),
      },
      settings,
    );
    yield { table: "native-solve", work: task.title, ours: auto, other: petsc, aim: 3 };
    yield { table: "native-solve", work: task.title, ours: native, other: petsc };
    yield { table: "wasm-solve", work: task.title, ours: wasm, other: float64, aim: 1.5 };
  }
}
