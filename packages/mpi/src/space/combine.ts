// Joins the ranks' parts of several small matrices in one collective.
import { hypot, partsOf, Small } from "@orthoblock/core";
import type { Communicator } from "../transport/communicator.js";

/** One rank's part of a small matrix. */
export interface Part {
  readonly M: Small;
  /** "placed" is for entries that are zero on all ranks but one. */
  readonly joined: "summed" | "placed" | "norms";
}

function viewsOf(parts: readonly Part[], words: Float64Array): Small[] {
  let end = 0;
  return parts.map(({ M }) => {
    end += M.data.length;
    return new Small(M.arithmetic, M.rows, M.cols, words.subarray(end - M.data.length, end));
  });
}

/** Whether adding the words as float64 is right. It is not for numbers of several words. */
function addsByWords({ M: { arithmetic }, joined }: Part): boolean {
  return (
    joined === "placed" || (joined === "summed" && arithmetic.words === partsOf(arithmetic.field))
  );
}

function joinInto(later: Small, earlier: Small, part: Part): void {
  const { arithmetic, rows, cols, data } = later;
  if (addsByWords(part)) for (let k = 0; k < data.length; k++) data[k] += earlier.data[k];
  else if (part.joined === "summed") later.place(0, 0, earlier.plus(later));
  else {
    later.place(
      0,
      0,
      Small.of(arithmetic, rows, cols, (i, j) =>
        hypot(arithmetic, earlier.get(i, j), later.get(i, j)),
      ),
    );
  }
}

export function combine(communicator: Communicator, parts: readonly Part[]): Small[] {
  const words = new Float64Array(parts.reduce((sum, { M }) => sum + M.data.length, 0));
  for (const [k, view] of viewsOf(parts, words).entries()) view.data.set(parts[k].M.data);
  const joined = parts.every(addsByWords)
    ? communicator.sum(words)
    : communicator.combine(words, (earlier, later) => {
        const [from, into] = [viewsOf(parts, earlier), viewsOf(parts, later)];
        for (const [k, part] of parts.entries()) joinInto(into[k], from[k], part);
      });
  // A sum of float32 numbers in float64 is yet to be rounded.
  return viewsOf(parts, joined).map((M, k) =>
    parts[k].joined === "summed" && addsByWords(parts[k])
      ? Small.from(M.arithmetic, { ...M, field: M.arithmetic.field })
      : M,
  );
}
