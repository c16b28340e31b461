import { type SpawnSyncReturns, spawnSync } from "node:child_process";

/** Where ranks run: on this machine's cores, or at the two ends of a link. */
export interface Site {
  /** Words before `mpirun`, and flags after it. */
  readonly prefix: readonly string[];
  readonly flags: readonly string[];
}

/** A rank that is tied to one core would share it with Node's compiler, or with the other host's rank. */
export const UNBOUND: Site = { prefix: [], flags: ["--bind-to", "none"] };

const LONGEST_JOB_MS: number = 600_000;

/** Runs a command on ranks of Open MPI. */
export function launch(
  ranks: number,
  command: readonly string[],
  site: Site = { prefix: [], flags: [] },
  env: Readonly<Record<string, string | undefined>> = {},
): SpawnSyncReturns<string> {
  const exported = Object.entries(env).flatMap(([name, value]) =>
    value ? ["-x", `${name}=${value}`] : [],
  );
  const asRoot = process.getuid?.() === 0 ? ["--allow-run-as-root"] : [];
  const flags = [...asRoot, ...exported, ...site.flags, "-n", `${ranks}`];
  const [program, ...args] = [...site.prefix, "mpirun", ...flags, ...command];
  return spawnSync(program, args, {
    encoding: "utf8",
    timeout: LONGEST_JOB_MS,
    stdio: ["ignore", "pipe", "pipe"],
  });
}
