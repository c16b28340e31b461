import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { publishedPackages } from "../../scripts/published.js";

export const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));
export const PACKAGES = publishedPackages(CHECKOUT);
export const SPECIFIERS = PACKAGES.flatMap((each) => each.entryPoints).map(
  (each) => each.specifier,
);

export const inCheckout = (...parts: string[]) => join(CHECKOUT, ...parts);

export const readJson = (...parts: string[]) => JSON.parse(readFileSync(join(...parts), "utf8"));

export const tarballName = ({ name, version }: { name: string; version: string }) =>
  `${name.replace("@", "").replace("/", "-")}-${version}.tgz`;
