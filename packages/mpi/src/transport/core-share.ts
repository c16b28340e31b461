// How many threads a rank can keep busy without taking them from the other ranks of its machine.
import { availableParallelism } from "node:os";
import { systemFile, usableCores } from "@orthoblock/core/internal";
import type { Communicator } from "./communicator.js";

/** The cores of this process's affinity. Where the system does not tell, all ranks have the same. */
function allowedCores(): number[] {
  const list = /^Cpus_allowed_list:\s*(\S+)/m.exec(systemFile("/proc/self/status") ?? "")?.[1];
  return (list ?? "0").split(",").flatMap((range) => {
    const [first, last = first] = range.split("-").map(Number);
    return Array.from({ length: last - first + 1 }, (_, k) => first + k);
  });
}

/** Each core is divided among the ranks that may run on it. All of `machine` must call it. */
export function coreShare(machine: Communicator): number {
  const own = allowedCores();
  const ends = machine.gather(Float64Array.of(own[own.length - 1] + 1));
  const flags = new Float64Array(Math.max(...ends));
  for (const core of own) flags[core] = 1;
  const sharers = machine.sum(flags);
  // As a mean, because the list may name cores that are offline.
  const part = own.reduce((sum, core) => sum + 1 / sharers[core], 0) / own.length;
  const share = Math.floor(part * availableParallelism() + 1e-9);
  return Math.max(1, Math.min(share, usableCores(machine.size)));
}
