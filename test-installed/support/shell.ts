import { execFile } from "node:child_process";
import { delimiter, dirname } from "node:path";
import { inCheckout } from "./checkout.js";

/** What pnpm and vitest add. With NODE_PATH a missing dependency would be found in the checkout. */
const FROM_OUR_TOOLS = /^(npm_|pnpm_|PNPM_|VITEST|NODE_PATH$|NODE_ENV$|ORTHOBLOCK_REQUIRE_ALL$)/;
const REACHES_THE_REGISTRY = /^npm_config_(registry|cache|userconfig|cafile|.*proxy)$/;

const userPath = (process.env.PATH ?? "")
  .split(delimiter)
  .filter((folder) => !folder.includes("node_modules"));

/** The environment of a user's own terminal. */
export const USER_ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !FROM_OUR_TOOLS.test(name) || REACHES_THE_REGISTRY.test(name),
    ),
  ),
  PATH: [...userPath, dirname(process.execPath)].join(delimiter),
  CC: process.env.CC ?? inCheckout("scripts/cached-cc"),
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_update_notifier: "false",
  npm_config_prefer_offline: "true",
};

export interface RunOptions {
  readonly env?: NodeJS.ProcessEnv;
  readonly seconds?: number;
}

/** Runs a command in `cwd` and gives its standard output. If it fails, the error has all it printed. */
export function run(cwd: string, [command, ...args]: string[], options: RunOptions = {}) {
  const { env = USER_ENV, seconds = 840 } = options;
  const settings = { cwd, env, timeout: seconds * 1000, maxBuffer: 2 ** 28 };
  return new Promise<string>((resolve, reject) => {
    const child = execFile(command, args, settings, (error, stdout) => {
      if (!error) return resolve(stdout);
      const late = error.killed ? `Stopped after ${seconds} s. ` : "";
      reject(new Error(`${late}${error.message}\n${stdout.slice(-4000)}`));
    });
    child.stdin?.end();
  });
}
