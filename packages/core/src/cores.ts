import { cgroupFolders } from "./cgroups.js";
import { builtinModule, ifAllowed, type ReadText, systemFile } from "./host.js";

/** How many cores' worth of time the control groups allow; infinite without a quota. */
export function cpuQuota(read: ReadText): number {
  const quotas = cgroupFolders("cpu", read).map((folder) => {
    const [time, period] = read(`${folder}/cpu.max`)?.split(" ") ?? [
      read(`${folder}/cpu.cfs_quota_us`),
      read(`${folder}/cpu.cfs_period_us`),
    ];
    return Number(time) / Number(period);
  });
  // No quota is written as "max" or as -1.
  return Math.min(...quotas.filter((quota) => quota > 0));
}

/**
 * The threads that this process can keep busy: the cores of its affinity, within its container's
 * CPU quota. A fraction is dropped, because a group that overdraws is stopped as a whole.
 *
 * @param sharers - The processes that draw on the same quota, such as the ranks of one machine.
 */
export function usableCores(sharers: number = 1): number {
  const affinity = ifAllowed(() => builtinModule("os")?.availableParallelism()) ?? 1;
  return Math.max(1, Math.min(affinity, Math.floor(cpuQuota(systemFile) / sharers)));
}
