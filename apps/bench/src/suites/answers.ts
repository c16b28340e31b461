import { applications } from "../inputs/applications.js";
import { race } from "../measure/race.js";
import { figureOf } from "../measure/row.js";
import { ourAnswer } from "../ours/solve.js";
import { bestOfPetsc, splu } from "../peers/answers.js";
import type { Settings } from "../settings.js";
import type { Rows } from "./suite.js";

const MOST_REPEATS: number = 5;

/** The plain call, from the CSR arrays to a small true residual. */
export async function* answers(settings: Settings): Rows {
  const { threads, repeats } = settings;
  for (const system of applications(settings)) {
    const { native, onAll, wasm, onOne } = await race(
      {
        native: ourAnswer("solve, native", system, { backend: "native", threads }),
        onAll: await bestOfPetsc(system, threads, settings),
        wasm: ourAnswer("solve, WebAssembly", system, { backend: "wasm", threads }),
        onOne: await bestOfPetsc(system, 1, settings),
      },
      { repeats: Math.min(repeats, MOST_REPEATS) },
    );
    const petsc = onAll.fault || figureOf(onOne) < figureOf(onAll) ? onOne : onAll;
    // It is slower by so much that one run tells enough.
    const { scipy } = await race({ scipy: await splu(system, settings) }, { repeats: 1 });
    const row = { table: "answers", work: system.title } as const;
    yield { ...row, ours: native, other: petsc, aim: 1.5 };
    yield { ...row, ours: native, other: scipy };
    yield { ...row, ours: wasm, other: native, ratio: "time", aim: 3 };
  }
}
