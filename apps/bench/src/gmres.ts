import { join } from "node:path";
import { convectionDiffusion } from "@orthoblock/gallery";
import { writeMatrix } from "@orthoblock/io/node";
import { solve } from "orthoblock";
import { fastestScipy } from "./scipy.js";
import { type Comparison, type Settings, time } from "./timing.js";

const ITERATIONS: number = 120;

/** A fixed number of GMRES(30) iterations. Our time includes checking and copying the matrix. */
export async function* gmres(settings: Settings): AsyncGenerator<Comparison> {
  const { threads, repeats, folder } = settings;
  for (const size of settings.grids) {
    const A = convectionDiffusion(size);
    const b = new Float64Array(A.rows).fill(1);
    const file = join(folder, "A.mtx");
    await writeMatrix(file, A);
    const options = { method: "gmres", restart: 30, rtol: 0, maxIterations: ITERATIONS, threads };
    const { seconds, result } = time(repeats, () => solve(A, b, options));
    yield {
      work: `GMRES(30), ${result.iterations} iterations, ${size}³`,
      ours: { name: result.method, seconds, accuracy: result.relativeResidual },
      peers: fastestScipy(settings, ["gmres", file, repeats, ITERATIONS]),
    };
  }
}
