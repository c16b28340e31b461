// Builds and packs the chosen packages, with the workspace packages that they need.
import { execFileSync } from "node:child_process";
import { basename, resolve } from "node:path";
import { parseArgs } from "node:util";
import { publishedPackages, tarballName, withDependencies } from "./published.js";

function pnpm(...args: string[]): void {
  execFileSync("pnpm", args, { stdio: ["ignore", 2, 2], shell: process.platform === "win32" });
}

function main(): void {
  const options = { out: { type: "string", default: "tarballs" } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const all = publishedPackages(".");
  const choices = `choose from ${all.map(({ folder }) => basename(folder)).join(", ")}`;
  if (positionals.length === 0) throw new Error(`name at least one package; ${choices}`);
  const chosen = positionals.map((word) => {
    const found = all.find(({ name, folder }) => word === name || word === basename(folder));
    if (!found) throw new Error(`there is no package ${word}; ${choices}`);
    return found;
  });
  const needed = withDependencies(chosen, all);
  const filters = needed.map(({ name }) => `--filter=${name}`);
  // pnpm runs a script in the root, and keeps the folder that it was called from.
  const out = resolve(process.env.INIT_CWD ?? ".", values.out);
  pnpm("exec", "turbo", "run", "build", "--output-logs=errors-only", ...filters);
  pnpm(...filters, "--silent", "pack", "--pack-destination", out);
  const files = needed.map((each) => JSON.stringify(resolve(out, tarballName(each))));
  console.log(`npm install ${files.join(" ")}`);
}

try {
  main();
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 2;
}
