// The root's own bundle, with every workspace package inside, for installs from a git URL.
import { defineConfig } from "tsup";
import packageBuild from "./scripts/package-build.js";

export default defineConfig([
  { ...packageBuild, entry: ["packages/orthoblock/src/index.ts"], clean: false },
  {
    entry: ["apps/cli/src/cli.ts"],
    format: "esm",
    target: "node20",
    splitting: false,
    // commander is CommonJS, and requires Node's modules.
    banner: {
      js: 'import { createRequire } from "node:module";\nconst require = createRequire(import.meta.url);',
    },
  },
]);
