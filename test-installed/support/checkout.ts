import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { partsOf } from "../../scripts/parts.js";
import { publishedPackages } from "../../scripts/published.js";

export { tarballName } from "../../scripts/published.js";

export const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));
export const GIT_URL = `git+${pathToFileURL(CHECKOUT)}`.replace(/\/$/, "");
export const PACKAGES = publishedPackages(CHECKOUT);
export const SPECIFIERS = PACKAGES.flatMap((each) => each.entryPoints).map(
  (each) => each.specifier,
);
export const PARTS = partsOf(CHECKOUT);
export const SUBPATHS = PARTS.map(({ subpath }) => `orthoblock/${subpath}`);

export const inCheckout = (...parts: string[]) => join(CHECKOUT, ...parts);

export const readJson = (...parts: string[]) => JSON.parse(readFileSync(join(...parts), "utf8"));
