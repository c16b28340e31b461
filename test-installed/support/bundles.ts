import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as esbuild from "esbuild";
import * as vite from "vite";
import { expect, inject } from "vitest";

/** Builds a page around `script` as `vite build` does, and gives its chunks and warnings. */
export async function buildPage(root: string, script: string) {
  writeFileSync(join(root, "index.html"), `<script type="module" src="./${script}"></script>`);
  const warnings: string[] = [];
  const warn = (message: string) => warnings.push(message);
  const customLogger = { ...vite.createLogger("error"), warn, warnOnce: warn };
  const { output } = await vite.build({ root, configFile: false, customLogger, logLevel: "warn" });
  return { code: output.map((chunk) => chunk.code ?? "").join("\n"), warnings };
}

/** Gives the minified bundle of one export, as installed in `project`. */
type Bundle = (project: string, name: string, specifier: string) => Promise<string>;

const ofOneExport =
  (build: (root: string) => Promise<string>): Bundle =>
  (project, name, specifier) => {
    const root = mkdtempSync(join(project, "bundle-"));
    writeFileSync(
      join(root, "one.js"),
      `import { ${name} } from "${specifier}"; console.log(${name});`,
    );
    return build(root);
  };

export const bundlers = [
  {
    name: "esbuild",
    bundle: ofOneExport(async (root) => {
      const entryPoints = [join(root, "one.js")];
      const built = await esbuild.build({ entryPoints, bundle: true, minify: true, write: false });
      return built.outputFiles[0].text;
    }),
  },
  { name: "Vite", bundle: ofOneExport(async (root) => (await buildPage(root, "one.js")).code) },
];

/** A subpath of the `orthoblock` in `project` costs what its package does, but for shorter or longer names. */
export async function expectSmallBundle(bundle: Bundle, project: string) {
  for (const [name, kind] of [
    ["cholQr2", "muscles"],
    ["houseQr", "muscles"],
    ["bcgsIro", "skeletons"],
  ]) {
    const alone = await bundle(inject("everything"), name, `@orthoblock/${kind}`);
    const { length } = await bundle(project, name, `orthoblock/${kind}`);
    expect(length, name).toBeLessThan(1.02 * alone.length);
  }
}
