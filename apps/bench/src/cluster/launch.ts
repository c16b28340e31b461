import type { Launch } from "../peers/peer.js";

/** Where ranks run: on this machine's cores, or at the two ends of a link. */
export interface Site {
  /** Words before `mpirun`, and flags after it. */
  readonly prefix: readonly string[];
  readonly flags: readonly string[];
}

/** Open MPI's default, a core for each rank. */
export const BOUND: Site = { prefix: [], flags: [] };
/** A rank that is tied to one core would share it with Node's compiler, or with the other host's rank. */
export const UNBOUND: Site = { prefix: [], flags: ["--bind-to", "none"] };

export function ranksTitle(ranks: number): string {
  return `${ranks} rank${ranks > 1 ? "s" : ""}`;
}

/** A command on ranks of Open MPI. */
export function onRanks(
  ranks: number,
  command: readonly string[],
  site: Site,
  env: Readonly<Record<string, string | undefined>> = {},
): Launch {
  const exported = Object.entries(env).flatMap(([name, value]) =>
    value ? ["-x", `${name}=${value}`] : [],
  );
  const asRoot = process.getuid?.() === 0 ? ["--allow-run-as-root"] : [];
  const flags = [...asRoot, ...exported, ...site.flags, "-n", `${ranks}`];
  return { command: [...site.prefix, "mpirun", ...flags, ...command], processes: ranks };
}
