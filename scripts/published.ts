import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";

export interface EntryPoint {
  /** As users import it. */
  readonly specifier: string;
  readonly source: string;
}

export interface Published {
  readonly name: string;
  readonly version: string;
  readonly folder: string;
  /** The packages that an install of it brings. */
  readonly needs: readonly string[];
  readonly entryPoints: readonly EntryPoint[];
}

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly private?: boolean;
  readonly dependencies?: Record<string, string>;
  readonly optionalDependencies?: Record<string, string>;
  readonly exports?: Record<string, string | { import: { default: string } }>;
}

function publishedFrom(folder: string): Published[] {
  const path = join(folder, "package.json");
  if (!existsSync(path)) return [];
  const manifest: Manifest = JSON.parse(readFileSync(path, "utf8"));
  if (manifest.private) return [];
  const { name, version, exports = {} } = manifest;
  const entryPoints = Object.entries(exports).flatMap(([subpath, target]) => {
    if (typeof target === "string") return []; // A file that is handed out as it is.
    if (subpath === "./internal") return []; // It promises nothing.
    if (subpath === "./*") return []; // The entry points of other packages, handed on.
    const source = target.import.default.replace(/dist\/(.*)\.js$/, "src/$1.ts");
    return { specifier: posix.join(name, subpath), source: join(folder, source) };
  });
  const needs = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies });
  return [{ name, version, folder, needs, entryPoints }];
}

/** The packages under `root` that go to the registry. */
export function publishedPackages(root: string): Published[] {
  return ["packages", "apps"].flatMap((group) =>
    readdirSync(join(root, group))
      .sort()
      .flatMap((name) => publishedFrom(join(root, group, name))),
  );
}

/** The chosen packages, and those of `all` that they need, directly or not. */
export function withDependencies(
  chosen: readonly Published[],
  all: readonly Published[],
): Published[] {
  const found = new Set(chosen);
  for (const { needs } of found) {
    for (const each of all) if (needs.includes(each.name)) found.add(each);
  }
  return [...found];
}

export function tarballName({ name, version }: Pick<Published, "name" | "version">): string {
  return `${name.replace("@", "").replace("/", "-")}-${version}.tgz`;
}
