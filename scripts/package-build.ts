import { defineConfig } from "tsup";

/** How every library package is built: ESM and CommonJS, with types, for any platform. */
export default defineConfig({
  entry: ["src/index.ts"],
  format: ["esm", "cjs"],
  dts: true,
  clean: true,
  platform: "neutral",
  target: "es2022",
  removeNodeProtocol: false,
});
