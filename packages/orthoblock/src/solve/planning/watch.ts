import type { Iteration, SolverOptions } from "@orthoblock/krylov";

/** A rate is first judged after this many iterations, over the later half of them. */
const LEAST_TRIAL: number = 8;

/** The iterations still needed at the recent rate. CG's residuals jump, so the least so far count. */
function forecast(least: readonly number[], rtol: number): number {
  const [now, half] = [least.length - 1, least.length >> 1];
  const rate = Math.log(least[now] / least[half - 1]) / (now - half + 1);
  return rate < 0 ? Math.max(Math.log(rtol / least[now]) / rate, 0) : Number.POSITIVE_INFINITY;
}

/** Stops the run of a plan once it is forecast to need more iterations than are tolerable. */
export class Watch {
  /** The forecast at which it stopped the run. */
  iterationsLeft: number = Number.POSITIVE_INFINITY;
  isStoppedByCaller: boolean = false;
  private readonly least: number[] = [];

  constructor(
    private readonly rtol: number,
    private readonly tolerable: number,
    private readonly tellCaller: SolverOptions["onIteration"],
  ) {}

  readonly onIteration = (state: Iteration): void => {
    const { least, rtol, tolerable, tellCaller } = this;
    const stop = (): void => {
      this.isStoppedByCaller = true;
      state.stop();
    };
    tellCaller?.({ ...state, stop });
    // Several right-hand sides may come one after the other, and the first speaks for all.
    const best = least.at(-1) ?? Number.POSITIVE_INFINITY;
    if (best <= rtol) return;
    least.push(Math.min(best, state.relativeResidual));
    if (least.length < Math.min(LEAST_TRIAL + tolerable / 20, tolerable)) return;
    const needed = forecast(least, rtol);
    if (needed <= tolerable) return;
    this.iterationsLeft = needed;
    state.stop();
  };
}
