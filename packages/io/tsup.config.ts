import { defineConfig } from "tsup";
import packageBuild from "../../scripts/package-build.js";

export default defineConfig({
  ...packageBuild,
  entry: ["src/index.ts", "src/node.ts"],
  // The entries must share one FormatError class, in CommonJS too, or instanceof fails.
  splitting: true,
  // Makes Rollup write the CommonJS chunks. tsup's other converter cannot parse all of ES2022.
  treeshake: true,
});
