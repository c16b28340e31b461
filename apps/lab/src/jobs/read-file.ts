import { formatBytes, InputError } from "@orthoblock/core";
import { parseMatrix, type RowRange } from "@orthoblock/io";
import { faultOf, MOST_DENSE_ENTRIES, MOST_FILE_BYTES } from "../settings/limits.js";
import type { Step, Upload } from "./api.js";
import { shapeOfMatrix } from "./source.js";

/** A few bytes can declare a huge matrix, so its height is checked as soon as it is known. */
function allRows(rows: number): RowRange {
  if (rows <= MOST_DENSE_ENTRIES) return [0, rows];
  throw new InputError(`it has ${rows} rows, and the lab takes at most ${MOST_DENSE_ENTRIES}`);
}

async function bytesOf(file: File): Promise<Uint8Array> {
  if (file.size > MOST_FILE_BYTES) {
    const limit = `the lab takes at most ${formatBytes(MOST_FILE_BYTES)}`;
    throw new InputError(`${file.name} has ${formatBytes(file.size)}, and ${limit}`);
  }
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch (cause) {
    throw new InputError(`${file.name} cannot be read: it is a folder, or has moved`, { cause });
  }
}

/** Reads a matrix that suits the heat map, the solvers or both. */
export async function* readFile(file: File): AsyncIterable<Step<Upload>> {
  const { name } = file;
  const warnings: string[] = [];
  const onWarning = (message: string): void => void warnings.push(message);
  const contents = parseMatrix(await bytesOf(file), { name, keepRows: allRows, onWarning });
  const shape = shapeOfMatrix(contents);
  const faults = [faultOf(shape, "matrix"), faultOf(shape, "system")];
  if (faults.every(Boolean)) {
    throw new InputError(`${name} is ${shape.rows}×${shape.cols}, but ${faults.join(", and ")}`);
  }
  yield { value: { name, contents, warnings }, share: 1 };
}
