import { defineConfig } from "tsup";
import packageBuild from "../../scripts/package-build.js";

export default defineConfig({
  ...packageBuild,
  entry: ["src/index.ts", "src/node.ts"],
  external: [/^node:/],
  // The entries must share one FormatError class, in CommonJS too, or instanceof fails.
  splitting: true,
});
