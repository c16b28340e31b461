// How much more memory this process can touch before the system ends it.
import { cgroupFolders } from "./cgroups.js";
import { builtinModule, ifAllowed, type ReadText, systemFile } from "./host.js";

/** The number after `name` in a table of the kernel's; NaN if it has no such row. */
function entry(table: string | undefined, name: string): number {
  return Number(table?.match(new RegExp(`^${name}:?\\s+(\\d+)`, "m"))?.[1]);
}

/** A limit that is unknown, or is written as "max", binds nobody. */
function least(bounds: readonly number[]): number {
  return Math.max(0, Math.min(...bounds.filter((bound) => !Number.isNaN(bound))));
}

function leftInGroup(folder: string, read: ReadText): number {
  const [limit, usage, prefix] = read(`${folder}/memory.max`)
    ? ["max", "current", ""]
    : ["limit_in_bytes", "usage_in_bytes", "total_"];
  const file = (name: string): string | undefined => read(`${folder}/memory.${name}`);
  const stat = file("stat");
  // The usage includes caches, which the kernel drops before it ends a process.
  const caches = ["active_file", "inactive_file", "slab_reclaimable"].reduce(
    (sum, name) => sum + (entry(stat, prefix + name) || 0),
    0,
  );
  return Number(file(limit)) - Number(file(usage)) + caches;
}

/** What all processes have left of the machine and of each control group; infinite if unknown. */
export function availableOnLinux(read: ReadText): number {
  const machine = read("/proc/meminfo");
  return least([
    1024 * (entry(machine, "MemAvailable") + entry(machine, "SwapFree")),
    ...cgroupFolders("memory", read).map((folder) => leftInGroup(folder, read)),
  ]);
}

/** The bound for every system. macOS and Windows make room by swapping, whatever they call free. */
function totalLessOwn(): number | undefined {
  const os = builtinModule("os");
  if (!os) return undefined;
  const total = Math.min(os.totalmem(), process.constrainedMemory?.() || Number.POSITIVE_INFINITY);
  return total - process.memoryUsage.rss();
}

/** In bytes; infinite where the host does not tell, as in a browser. */
export function memoryLeft(): number {
  const own = ifAllowed(totalLessOwn, { name: "sys", kind: "systemMemoryInfo" });
  return least([own ?? Number.NaN, availableOnLinux(systemFile)]);
}

/** The addresses that `ulimit -v` leaves, in bytes. Engines reserve far more than they touch. */
export function addressesLeft(read: ReadText = systemFile): number {
  const limit = entry(read("/proc/self/limits"), "Max address space");
  return least([limit - 1024 * entry(read("/proc/self/status"), "VmSize")]);
}
