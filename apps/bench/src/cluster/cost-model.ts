// time = flops/rate + latency·(collectives·⌈log₂ p⌉ + exchanges) + bytes/bandwidth
import type { Network, Run } from "./job.js";

/** One rank's work and traffic in one solve. */
export interface Cost {
  readonly flops: number;
  /** Flops a second. Each method has its own, since these kernels are bound by memory. */
  readonly rate: number;
  readonly traffic: Run["traffic"];
}

/** @param neighbours - Relative to the run that was counted. */
function communication(
  { traffic }: Pick<Cost, "traffic">,
  { latency, bandwidth }: Network,
  ranks: number,
  neighbours: number,
): number {
  const levels = Math.ceil(Math.log2(ranks));
  const words = levels * traffic.collectiveWords + neighbours * traffic.messageWords;
  return latency * (levels * traffic.collectives + traffic.exchanges) + (8 * words) / bandwidth;
}

/** Fits the flop rate to a run on two ranks. */
export function costOf(run: Run, flops: number, network: Network): Cost {
  return {
    flops,
    rate: flops / (run.seconds - communication(run, network, 2, 1)),
    traffic: run.traffic,
  };
}

/** With as many rows a rank as in the run. The ranks hold slabs: of two each has one neighbour, else two. */
export function predict(cost: Cost, network: Network, ranks: number = 2): number {
  return cost.flops / cost.rate + communication(cost, network, ranks, ranks > 2 ? 2 : 1);
}
