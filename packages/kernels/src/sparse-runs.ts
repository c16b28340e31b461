// Lays a triangle or a complex matrix out as runs of rows that share their distances from the
// diagonal: see `Sparse`.
import {
  type CsrLike,
  type FloatArray,
  isCsr,
  partsOf,
  type SparseTriangle,
} from "@orthoblock/core";
import { Size, Sparse } from "../assembly/layout.js";
import { type Arena, roundUp } from "./arena.js";
import type { ArenaSparse } from "./handles.js";

/** Whether two rows have their entries at the same distances from the diagonal. */
export function alike({ indptr, indices }: CsrLike, row: number, other: number): boolean {
  const [first, end] = [indptr[row], indptr[row + 1]];
  const shift = indptr[other] - first;
  if (indptr[other + 1] - end !== shift) return false;
  for (let k = first; k < end; k++)
    if (indices[k + shift] - indices[k] !== other - row) return false;
  return true;
}

/** The rows of each run, in the order of the work, and the words that the runs take. */
function findRuns(A: CsrLike, upper: boolean): { lengths: Uint16Array; words: number } {
  const { rows, indptr } = A;
  const lengths = new Uint16Array(rows);
  let [runs, words] = [0, 0];
  for (let done = 0; done < rows; done++) {
    const row = upper ? rows - 1 - done : done;
    if (done % Size.Segment === 0 || !alike(A, row, upper ? row + 1 : row - 1)) {
      runs++;
      words += 2 + indptr[row + 1] - indptr[row];
    }
    lengths[runs - 1]++;
  }
  return { lengths: lengths.subarray(0, runs), words };
}

/** Writes a run's values from `values[at]` on, and returns where they end. */
type ValueWriter = (values: FloatArray, at: number, row: number, rows: number) => number;

function rowByRow(A: CsrLike, upper: boolean, inverseDiagonal?: ArrayLike<number>): ValueWriter {
  const { indptr, data } = A;
  const [parts, step] = [partsOf(A.field), upper ? -1 : 1];
  return (values, at, row, rows) => {
    const width = indptr[row + 1] - indptr[row];
    let to = at;
    for (let i = row; i !== row + step * rows; i += step) {
      const first = upper ? indptr[i + 1] - 1 : indptr[i];
      for (let k = first; k !== first + step * width; k += step) {
        for (let part = 0; part < parts; part++) values[to++] = data[k * parts + part];
      }
      if (!inverseDiagonal) continue;
      for (let part = 0; part < parts; part++) values[to++] = inverseDiagonal[i * parts + part];
    }
    return to;
  };
}

/** Copies a matrix or a triangle into a new region of the arena, as entries of this many bytes. */
export function loadRuns(
  arena: Arena,
  source: CsrLike | SparseTriangle,
  entryBytes: number,
): ArenaSparse {
  const triangle = isCsr(source) ? undefined : source;
  const A = isCsr(source) ? source : source.strict;
  const { rows, indptr, indices } = A;
  const [planes, upper] = [partsOf(A.field), triangle?.shape === "upper"];
  const inverseDiagonal = triangle?.inverseDiagonal;
  const runs = findRuns(A, upper);

  const headerWords = Sparse.Segments + 2 * Math.ceil(rows / Size.Segment);
  const indexBytes = roundUp(4 * (headerWords + runs.words), Size.CacheLine);
  const valueBytes = (indptr[rows] + (inverseDiagonal ? rows : 0)) * planes * entryBytes;
  const region = arena.allocate(indexBytes + valueBytes, "the sparse matrix");
  const [{ words }, values] = [arena, arena.entries(entryBytes)];
  const header = region.address / 4;
  words[header + Sparse.Upper] = Number(upper);
  words[header + Sparse.HasDiagonal] = Number(inverseDiagonal !== undefined);

  const writeValues = rowByRow(A, upper, inverseDiagonal);
  let [segment, word] = [header + Sparse.Segments, header + headerWords];
  let value = (region.address + indexBytes) / entryBytes;
  let [done, bandwidth] = [0, 0];
  for (const length of runs.lengths) {
    if (done % Size.Segment === 0) {
      words[segment++] = 4 * word;
      words[segment++] = entryBytes * value;
    }
    const row = upper ? rows - 1 - done : done;
    const width = indptr[row + 1] - indptr[row];
    words[word++] = length;
    words[word++] = width;
    for (let k = 0; k < width; k++) {
      const distance = indices[indptr[row] + (upper ? width - 1 - k : k)] - row;
      words[word++] = distance * entryBytes;
      bandwidth = Math.max(bandwidth, Math.abs(distance));
    }
    value = writeValues(values, value, row, length);
    done += length;
  }
  return { region, planes, entries: indptr[rows], bandwidth };
}
