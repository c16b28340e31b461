// The commands of docs/installing.md. Plain npm has a file of its own, which builds everything anew.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { it } from "vitest";
import { CHECKOUT, GIT_URL, inCheckout } from "./support/checkout.js";
import { emptyFolder, emptyProject, withTool } from "./support/projects.js";
import { run, USER_ENV } from "./support/shell.js";
import { expectDoctorSays, expectPartsLoad } from "./support/usage.js";

const git = (...args: string[]) => `${execFileSync("git", args, { cwd: CHECKOUT })}`.trim();
const PINNED = `${GIT_URL}#${git("rev-parse", "HEAD")}`;
/** Turbo keeps one cache for all of a repository's worktrees. */
const MAIN_CHECKOUT = resolve(CHECKOUT, git("rev-parse", "--git-common-dir"), "..");

/** The checkout's cached bundle and no compiler, so that an install takes seconds. */
const QUICK = {
  ...USER_ENV,
  TURBO_CACHE_DIR: process.env.TURBO_CACHE_DIR ?? join(MAIN_CHECKOUT, ".turbo/cache"),
  CC: "no-such-compiler",
};

/** @param prefix - What starts a program inside the project. */
async function expectUsable(project: string, prefix: string[], env: NodeJS.ProcessEnv) {
  await expectPartsLoad(project, "wasm", prefix, env);
  await expectDoctorSays(project, [...prefix, "orthoblock", "doctor"], "wasm", env);
}

const withBins = (project: string) => ({
  ...USER_ENV,
  PATH: [join(project, "node_modules/.bin"), USER_ENV.PATH].join(delimiter),
});

it.concurrent.each([
  [
    "npm@12",
    `bash ${inCheckout("scripts/with-newest-node")} npm install --allow-git=root ${GIT_URL}`,
  ],
  ["pnpm@10", `pnpm add --allow-build=orthoblock@${PINNED} ${PINNED}`],
  [
    "pnpm@12",
    `pnpm add --pm-on-fail=ignore --allow-build=koffi --allow-build=orthoblock@${PINNED} ${PINNED}`,
  ],
  ["yarn@1", `yarn add ${GIT_URL}`],
])("%s installs from the git URL", async (tool, line) => {
  const project = emptyProject();
  await run(project, line.split(" "), { env: await withTool(tool, QUICK) });
  await expectUsable(project, [], withBins(project));
});

it.concurrent("Yarn 4 installs what npm packs from the git URL, and doctor builds the addon", async () => {
  const [project, packed] = [emptyProject(), emptyFolder()];
  const tarball = (await run(packed, ["npm", "pack", "--silent", GIT_URL], { env: QUICK })).trim();
  const env = await withTool("@yarnpkg/cli-dist@4", USER_ENV);
  writeFileSync(join(project, "yarn.lock"), "");
  await run(project, ["yarn", "add", `orthoblock@${join(packed, tarball)}`], { env });
  await expectUsable(project, ["yarn"], env);
  await expectDoctorSays(project, ["yarn", "orthoblock", "doctor", "--build"], "native", env);
});
