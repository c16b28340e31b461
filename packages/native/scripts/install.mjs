// Builds the addon when the published package is installed. It never fails the install.
// A checkout has the sources and nothing to import yet; there `pnpm build` does this.
import { existsSync } from "node:fs";

if (!existsSync(new URL("../src", import.meta.url))) {
  const { buildAddonOrWarn } = await import("../dist/internal.js");
  await buildAddonOrWarn();
}
