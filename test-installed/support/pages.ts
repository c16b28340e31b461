// Runs every code block of some pages against an install. A page's blocks share a folder
// and run in order.
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { inCheckout } from "./checkout.js";
import { codeBlocks } from "./code-blocks.js";
import { compileBlocks } from "./compile-blocks.js";
import { run, USER_ENV } from "./shell.js";

/** Every page's folder has these, to stand for the reader's own files. */
const READERS_FILES = {
  "A.mtx": "gallery:convection-diffusion:size=6",
  "b.mtx": "gallery:gaussian:rows=216,cols=1",
  "b.npy": "gallery:gaussian:rows=216,cols=1",
  "X.npy": "gallery:logscaled:rows=400,cols=16,kappa=1e6",
};

const environmentIn = (project: string) => ({
  ...USER_ENV,
  PATH: [join(project, "node_modules/.bin"), USER_ENV.PATH].join(delimiter),
  npm_config_offline: "true",
  // Open MPI, on a small machine that may have only a root user.
  OMPI_ALLOW_RUN_AS_ROOT: "1",
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
  OMPI_MCA_rmaps_base_oversubscribe: "1",
  OMPI_MCA_mpi_yield_when_idle: "1",
});

const COMMANDS = {
  ts: (path: string) => ["node", path.replace(/ts$/, "js")],
  js: (path: string) => ["node", path],
  sh: (path: string) => ["bash", "-e", "-o", "pipefail", path],
};

export const filesIn = (folder: string) =>
  readdirSync(inCheckout(folder)).map((name) => join(folder, name));

export const readmesIn = (folder: string) => filesIn(folder).map((each) => join(each, "README.md"));

function pageOf(name: string, folder: string) {
  const blocks = codeBlocks(name, readFileSync(inCheckout(name), "utf8"))
    .filter(({ runs, file, skip }) => runs || file || skip)
    .map((block) => ({
      ...block,
      path: join(folder, block.file ?? `line-${block.line}.${block.language}`),
    }));
  return { name, folder, blocks };
}

/** `project` must have its packages by the time that the suite around these pages starts. */
export function describePages(names: string[], project: string) {
  const env = environmentIn(project);
  const newFolder = () => mkdtempSync(join(project, "page-"));
  const pages = names
    .filter((name) => name.endsWith(".md") && existsSync(inCheckout(name)))
    .map((name) => pageOf(name, newFolder()))
    .filter(({ blocks }) => blocks.length > 0);

  let typeErrors: Map<string, string>;

  beforeAll(async () => {
    const given = newFolder();
    writeFileSync(join(given, "package.json"), '{ "type": "module" }');
    for (const [file, matrix] of Object.entries(READERS_FILES)) {
      await run(given, ["orthoblock", "convert", matrix, file], { env });
    }
    for (const { folder } of pages) cpSync(given, folder, { recursive: true });
    const blocks = pages.flatMap((page) => page.blocks);
    for (const { path, code } of blocks) writeFileSync(path, code);
    typeErrors = compileBlocks(
      blocks.map(({ path }) => path).filter((path) => path.endsWith(".ts")),
    );
  });

  for (const { name, folder, blocks } of pages) {
    describe.concurrent(name, () => {
      for (const { line, language, path, runs, skip } of blocks) {
        if (!(runs || skip || language === "ts")) continue;
        it(`line ${line}, ${language}`, { concurrent: false }, async (context) => {
          if (language === "ts") expect(typeErrors.get(path)).toBe("");
          if (skip) context.skip(skip);
          if (!runs) return;
          expect(Object.keys(COMMANDS), 'a block that cannot run needs skip="REASON"').toContain(
            language,
          );
          await run(folder, COMMANDS[language](path), { env, seconds: 120 });
        });
      }
    });
  }
}
