import type { Options } from "tsup";
import { withPureInitializers } from "./pure-initializers.js";

/** How every library package is built: ESM and CommonJS, with types, for any platform. */
const packageBuild: Options = {
  entry: ["src/{index,internal,node}.ts"],
  // A package's entries must share each class and all state, in CommonJS too.
  splitting: true,
  // Makes Rollup write the CommonJS chunks. tsup's other converter cannot parse all of ES2022.
  treeshake: true,
  format: ["esm", "cjs"],
  // `pnpm check` checks the types, once for all packages. Exports are annotated, so writing their
  // declarations needs neither the DOM's types nor Node's, which take most of the time to load.
  dts: { compilerOptions: { noCheck: true, lib: ["ES2023"], types: [] } },
  clean: true,
  platform: "neutral",
  target: "es2022",
  external: [/^node:/],
  removeNodeProtocol: false,
  plugins: [
    {
      name: "pure-initializers",
      renderChunk(code): { code: string } | undefined {
        return this.format === "esm" ? { code: withPureInitializers(code) } : undefined;
      },
    },
  ],
};

export default packageBuild;
