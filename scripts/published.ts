import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";

export interface EntryPoint {
  /** As users import it. */
  readonly specifier: string;
  readonly source: string;
}

interface Published {
  readonly name: string;
  readonly version: string;
  readonly folder: string;
  readonly entryPoints: readonly EntryPoint[];
}

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly private?: boolean;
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
    const source = target.import.default.replace(/dist\/(.*)\.js$/, "src/$1.ts");
    return { specifier: posix.join(name, subpath), source: join(folder, source) };
  });
  return [{ name, version, folder, entryPoints }];
}

/** The packages under `root` that go to the registry. */
export function publishedPackages(root: string): Published[] {
  return ["packages", "apps"].flatMap((group) =>
    readdirSync(join(root, group))
      .sort()
      .flatMap((name) => publishedFrom(join(root, group, name))),
  );
}
