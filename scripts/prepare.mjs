// A package manager installs only the root package from a git URL, so its bundle is built here.
// Plain JavaScript, because pnpm replaces node_modules while this runs.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

// pnpm also runs "prepare" after each install in a checkout, but "prepack" only to make a package.
const calledByPnpm = process.env.npm_config_user_agent?.startsWith("pnpm/");
if (!calledByPnpm || process.env.npm_lifecycle_event === "prepack") {
  // The settings of the outer install (--global, --prefix, --omit) must not steer the inner one.
  const outerOnly = /^npm_config_(global|prefix|location|omit|production|dry_run|user_agent)$/i;
  const inherited = Object.entries(process.env).filter(([name]) => !outerOnly.test(name));
  const env = { ...Object.fromEntries(inherited), CI: "true" };
  const pnpm = (command) =>
    execSync(`npx --yes pnpm@10 ${command}`, { env, stdio: ["ignore", 2, 2] });
  // npm prepares a clone twice: after it installs the dependencies, and before it packs.
  const isSecondTime = existsSync("node_modules/.pnpm");
  if (!isSecondTime) pnpm("install --frozen-lockfile --prod=false");
  pnpm("run build:root");
}
