import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import ts from "typescript";
import { cycleFaults } from "./cycles.js";
import { partsOf } from "./parts.js";

/** From the bottom up. A package may import only from rows before its own. */
const LAYERS: readonly (readonly string[])[] = [
  ["core"],
  ["precision"],
  ["kernels"],
  ["native"],
  ["sparse"],
  ["direct", "multigrid", "sketches", "io", "gallery"],
  ["muscles"],
  ["skeletons"],
  ["krylov", "preconditioners"],
  ["stability"],
  ["mpi"],
  ["orthoblock"],
  ["cli", "bench", "lab"],
];

/** The packages that compute nothing themselves, and so may use third-party code. */
const MAY_USE_OTHERS: readonly string[] = ["io", ...LAYERS[LAYERS.length - 1]];

function layerOf(name: string): number {
  return LAYERS.findIndex((row) => row.includes(name));
}

function packageOf(specifier: string): string {
  return specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
}

function importFault(
  folder: string,
  name: string,
  file: string,
  specifier: string,
  declared: string[],
): string | undefined {
  if (specifier.startsWith(".")) {
    const leaves = relative(folder, resolve(dirname(file), specifier)).startsWith("..");
    return leaves ? "which lies outside its package" : undefined;
  }
  if (specifier.startsWith("node:")) return undefined;
  const target = packageOf(specifier);
  if (!declared.includes(target)) return "which its package.json does not list";
  const own = /^(?:@orthoblock\/(.+)|(orthoblock))$/.exec(target);
  if (name === "mpi" && target === "koffi") return undefined; // Its only way to call a C library.
  if (!own)
    return MAY_USE_OTHERS.includes(name)
      ? undefined
      : "but numerical libraries use no third-party code";
  const layer = layerOf(own[1] ?? own[2]);
  return layer >= 0 && layer < layerOf(name) ? undefined : "which is not in a lower layer";
}

function partsBeside(umbrella: string): string[] {
  return partsOf(resolve(umbrella, "../..")).map(({ specifier }) => packageOf(specifier));
}

function packageFaults(folder: string, name: string): string[] {
  if (layerOf(name) < 0) return [`${name} has no layer`];
  const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const declared = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies });
  const handedOn = name === "orthoblock" ? partsBeside(folder) : [];
  const unused = new Set(declared.filter((each) => !handedOn.includes(each)));
  const paths = readdirSync(join(folder, "src"), { recursive: true, encoding: "utf8" }).filter(
    (path) => path.endsWith(".ts"),
  );
  const faults = [
    ...handedOn
      .filter((each) => !declared.includes(each))
      .map((each) => `${name} must list ${each}, which it hands on as a subpath`),
    ...cycleFaults(
      paths.map((path) => join(folder, "src", path)),
      dirname(folder),
    ),
  ];
  for (const path of paths) {
    const file = join(folder, "src", path);
    const source = readFileSync(file, "utf8");
    // A package of data, such as a font, is read by its path and not imported.
    for (const each of unused) if (source.includes(`("${each}/`)) unused.delete(each);
    for (const { fileName } of ts.preProcessFile(source).importedFiles) {
      unused.delete(packageOf(fileName));
      const fault = importFault(folder, name, file, fileName, declared);
      if (fault) faults.push(`${name}/src/${path} imports ${fileName}, ${fault}`);
    }
  }
  return [...faults, ...[...unused].map((each) => `${name} lists ${each} but never imports it`)];
}

/** A line for each import under `root` that does not point down the layers, or closes a cycle. */
export function layerFaults(root: string): string[] {
  return ["packages", "apps"]
    .filter((group) => existsSync(join(root, group)))
    .flatMap((group) =>
      readdirSync(join(root, group)).flatMap((name) =>
        packageFaults(resolve(root, group, name), name),
      ),
    );
}
