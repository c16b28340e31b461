import { accessSync, constants, lstatSync, readlinkSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "@orthoblock/core";
import { OUTPUT_FORMATS, type OutputFormat } from "../encode.js";
import { withFileName } from "../errors.js";
import { checkPath, fileError } from "./system-errors.js";

/** Where an output goes, and how. */
export interface Target {
  /** Absolute, and past every symbolic link, so that renaming replaces the file and not a link. */
  readonly realPath: string;
  /** Absent for a file that holds no matrix. */
  readonly format?: OutputFormat;
  readonly isGzipped: boolean;
  /** The permissions of the file that is there now, if any. */
  readonly mode: number | undefined;
}

/** The path of a matrix, whose extension picks the format, or `{ path }` for any other file. */
type Destination = string | { readonly path: string };

function formatOf(path: string): Pick<Target, "format" | "isGzipped"> {
  const [, extension, gz] = /\.(\w+?)(\.gz)?$/.exec(path.toLowerCase()) ?? [];
  const format = OUTPUT_FORMATS.find((known: OutputFormat): boolean => known === extension);
  if (format) return { format, isGzipped: gz !== undefined };
  const known = `.${OUTPUT_FORMATS.join(", .")}`;
  throw new InputError(`unknown extension; use one of ${known}, optionally followed by .gz`);
}

/** Like realpath, for a file that need not exist yet. */
function followLinks(path: string): string {
  if (!statSync(dirname(path), { throwIfNoEntry: false })?.isDirectory()) {
    throw new InputError("cannot write: its folder does not exist");
  }
  const folder = realpathSync.native(dirname(path));
  const file = join(folder, basename(path));
  const isLink = lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? followLinks(resolve(folder, readlinkSync(file))) : file;
}

function resolveTarget(path: string, isMatrix: boolean): Target {
  checkPath(path);
  try {
    // This also refuses a loop of links before they are followed.
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new InputError("this is a folder, not a file");
    const { format, isGzipped } = isMatrix ? formatOf(path) : { isGzipped: false };
    if (existing && !existing.isFile()) throw new InputError("cannot write: not a regular file");
    const realPath = followLinks(path);
    accessSync(dirname(realPath), constants.W_OK | constants.X_OK);
    if (existing) accessSync(realPath, constants.W_OK);
    return { realPath, format, isGzipped, mode: existing && existing.mode & 0o777 };
  } catch (error) {
    throw fileError(error, "write", path);
  }
}

export function resolveTargets(paths: readonly Destination[]): Target[] {
  const taken = new Set<string>();
  return paths.map((given: Destination): Target => {
    const path = typeof given === "object" && given ? given.path : given;
    const target = resolveTarget(path, path === given);
    if (taken.has(target.realPath)) {
      throw withFileName(new InputError("two outputs would go to this file"), path);
    }
    taken.add(target.realPath);
    return target;
  });
}

/**
 * Checks the outputs' paths without touching them, so that a mistake shows before a long computation.
 *
 * @throws InputError for an unknown extension, a missing or unwritable folder, a write-protected
 *   file, a path that is a folder, or two paths to one file.
 */
export function checkOutputPaths(...paths: Destination[]): void {
  resolveTargets(paths);
}
