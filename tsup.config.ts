// The root's own bundle, with every workspace package inside, for installs from a git URL.
import { defineConfig } from "tsup";
import packageBuild from "./scripts/package-build.js";
import { partsOf } from "./scripts/parts.js";

export default defineConfig([
  {
    ...packageBuild,
    entry: {
      index: "packages/orthoblock/src/index.ts",
      ...Object.fromEntries(
        partsOf(".").map(({ subpath, source }) => [`parts/${subpath}`, source]),
      ),
    },
    clean: ["!cli.js"],
  },
  {
    entry: ["apps/cli/src/cli.ts"],
    format: "esm",
    target: "node20",
    // What draws figures stays outside, among the root's dependencies, so only plots load it.
    splitting: false,
    // commander is CommonJS, and requires Node's modules. An import's name could clash with the bundle's.
    banner: {
      js: 'const require = (await import("node:module")).createRequire(import.meta.url);',
    },
  },
]);
