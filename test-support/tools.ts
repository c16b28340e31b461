import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describeIf } from "./data.js";

interface Tool {
  readonly command: string;
  readonly env: NodeJS.ProcessEnv;
  readonly isInstalled: boolean;
}

export function runs(command: string, args: string[], env = process.env): Tool {
  return { command, env, isInstalled: spawnSync(command, args, { env }).status === 0 };
}

/** Debian's petsc4py finds its build by PETSC_DIR, unless the development package is there. */
function petscDirectory() {
  const root = "/usr/lib/petscdir";
  if (process.env.PETSC_DIR || !existsSync(root)) return process.env.PETSC_DIR;
  return readdirSync(root)
    .flatMap((version) => readdirSync(join(root, version)).map((each) => join(root, version, each)))
    .find((build) => build.endsWith("-real"));
}

/** The Python on the path if it can import `module`, or else the system's. */
export function pythonWith(module: string): Tool {
  const env = { ...process.env, PETSC_DIR: petscDirectory() };
  const first = runs("python3", ["-c", `import ${module}`], env);
  return first.isInstalled ? first : runs("/usr/bin/python3", ["-c", `import ${module}`], env);
}

/** A suite that needs another program. Without it the suite is skipped with a message, or fails in CI. */
export function describeWithTool(name: string, { isInstalled }: Tool, suite: () => void) {
  return describeIf(isInstalled, `${name} is not installed`, name, suite);
}
