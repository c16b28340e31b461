import { type EncodeOptions, encodeMatrix, type OutputFormat, type Writable } from "../encode.js";
import { resolveTargets, type Target } from "./output-path.js";
import { StagedFile } from "./staged-file.js";
import { fileError } from "./system-errors.js";

export interface Output extends EncodeOptions {
  /** Ends in .mtx, .npy, .npz or .csv, which picks the format, and optionally in .gz after that. */
  readonly path: string;
  readonly matrix: Writable;
}

/** A file of another kind that is written with the matrices, as it is. */
export interface Verbatim {
  readonly path: string;
  readonly bytes: Uint8Array;
}

/** The files in progress, of all calls. One listener removes them if the process exits early. */
const unfinished: Set<StagedFile> = new Set();

function cleanUpUnfinished(): void {
  for (const file of unfinished) file.cleanUp();
}

function stage(target: Target): StagedFile {
  const file = new StagedFile(target);
  // First, because another listener, such as one that aborts an MPI job, may never return.
  if (unfinished.size === 0) process.prependListener("exit", cleanUpUnfinished);
  unfinished.add(file);
  return file;
}

function chunksOf(output: Output | Verbatim, { format }: Target): Iterable<Uint8Array> {
  if ("bytes" in output) return [output.bytes];
  return encodeMatrix(output.matrix, format as OutputFormat, output);
}

function release(file: StagedFile): void {
  file.cleanUp();
  unfinished.delete(file);
  if (unfinished.size === 0) process.off("exit", cleanUpUnfinished);
}

/**
 * Writes all of the files or none: each goes to a temporary name beside its target, and they are
 * renamed once all are complete. The matrices must not change until the promise settles.
 *
 * @throws InputError that names the file and the cause. Existing files are then as they were.
 */
export async function writeMatrices(outputs: readonly (Output | Verbatim)[]): Promise<void> {
  const targets = resolveTargets(
    outputs.map((output) => ("bytes" in output ? output : output.path)),
  );
  const files = targets.map(stage);
  let k = 0;
  try {
    for (k = 0; k < files.length; k++) {
      await files[k].write(chunksOf(outputs[k], targets[k]));
    }
    for (k = 0; k < files.length; k++) files[k].commit();
  } catch (error) {
    for (const file of files) file.rollBack();
    throw fileError(error, "write", outputs[k].path);
  } finally {
    files.forEach(release);
  }
}

/** Writes one file, whole or not at all. See {@link writeMatrices}. */
export function writeMatrix(
  path: string,
  matrix: Writable,
  options: EncodeOptions = {},
): Promise<void> {
  return writeMatrices([{ path, matrix, vector: options.vector }]);
}
