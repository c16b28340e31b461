import { defineConfig } from "tsup";
import packageBuild from "../../scripts/package-build.js";
import { writeForwards } from "../../scripts/parts.js";

export default defineConfig({
  ...packageBuild,
  // Outside dist/, which the build of the declarations cleans at the same time.
  onSuccess: async () => writeForwards("../..", "parts"),
});
