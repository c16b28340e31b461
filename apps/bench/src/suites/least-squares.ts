import { regression } from "../inputs/regressions.js";
import { calculated } from "../measure/contestant.js";
import { race } from "../measure/race.js";
import { ourLstsq } from "../ours/lstsq.js";
import { footprint } from "../ours/probe.js";
import { scipyLsmr } from "../peers/scipy.js";
import type { Settings } from "../settings.js";
import type { Rows } from "./suite.js";

export async function* leastSquares(settings: Settings): Rows {
  const { threads } = settings;
  for (const pattern of ["random", "local"] as const) {
    const problem = regression(pattern, settings);
    const { native, scipy, wasm } = await race(
      {
        native: ourLstsq(problem, { backend: "native", threads }),
        scipy: await scipyLsmr(problem, settings),
        wasm: ourLstsq(problem, { backend: "wasm", threads }),
      },
      settings,
    );
    const row = { table: "least-squares", work: problem.title } as const;
    yield { ...row, ours: native, other: scipy, aim: 3 };
    yield { ...row, ours: wasm, other: scipy };
    const options = { backend: "native", threads } as const;
    const { memory } = await footprint("lstsq, with A and b", { kind: "lstsq", problem, options });
    yield { ...row, ours: memory, other: calculated("1 GB", 1e9), ratio: "memory", aim: 1 };
  }
}
