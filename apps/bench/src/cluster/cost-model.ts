// time = flops/rate + latency·(collectives·⌈log₂ p⌉ + exchanges) + bytes/bandwidth
import type { Traffic } from "@orthoblock/mpi";

export interface Network {
  /** Seconds for a reduction of one number on two ranks. */
  readonly latency: number;
  /** Bytes a second in each direction of an exchange. */
  readonly bandwidth: number;
}

/** One rank's work and traffic in one solve. */
export interface Cost {
  readonly flops: number;
  /** Flops a second. Each method has its own, since these kernels are bound by memory. */
  readonly rate: number;
  readonly traffic: Traffic;
}

/** The ranks hold slabs: of two each has one neighbour, and of more, two. */
function communication(traffic: Traffic, { latency, bandwidth }: Network, ranks: number): number {
  const [levels, neighbours] = [Math.ceil(Math.log2(ranks)), ranks > 2 ? 2 : 1];
  const words = levels * traffic.collectiveWords + neighbours * traffic.messageWords;
  return latency * (levels * traffic.collectives + traffic.exchanges) + (8 * words) / bandwidth;
}

/** Fits the flop rate to a run on two ranks. It is NaN if the network alone explains the time. */
export function fitCost(seconds: number, flops: number, traffic: Traffic, network: Network): Cost {
  const computing = seconds - communication(traffic, network, 2);
  return { flops, rate: computing > 0 ? flops / computing : Number.NaN, traffic };
}

/** Seconds, with as many rows a rank as in the fitted run. */
export function predict(cost: Cost, network: Network, ranks: number = 2): number {
  return cost.flops / cost.rate + communication(cost.traffic, network, ranks);
}
