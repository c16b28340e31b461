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

function joinAll(parts: readonly Part[], earlier: Float64Array, later: Float64Array): void {
  const [from, into] = [viewsOf(parts, earlier), viewsOf(parts, later)];
  for (const [k, part] of parts.entries()) joinInto(into[k], from[k], part);
}

function wordsOf(parts: readonly Part[]): Float64Array {
  const words = new Float64Array(parts.reduce((sum, { M }) => sum + M.data.length, 0));
  for (const [k, view] of viewsOf(parts, words).entries()) view.data.set(parts[k].M.data);
  return words;
}

/** A sum of float32 numbers in float64 is yet to be rounded. */
function matricesOf(parts: readonly Part[], joined: Float64Array): Small[] {
  return viewsOf(parts, joined).map((M, k) =>
    parts[k].joined === "summed" && addsByWords(parts[k])
      ? Small.from(M.arithmetic, { ...M, field: M.arithmetic.field })
      : M,
  );
}

/**
 * MPI adds in another order when it does not block. So while all ranks' parts together have at most
 * this many words, they travel side by side and each rank joins them itself. A longer reduction is not
 * bound by latency, and always blocks.
 */
const MOST_SIDE_BY_SIDE: number = 4096;

function isShort({ size }: Communicator, { length }: Float64Array): boolean {
  return length > 0 && size * length <= MOST_SIDE_BY_SIDE;
}

function inRankOrder(parts: readonly Part[], all: Float64Array, length: number): Small[] {
  for (let at = length; at < all.length; at += length) {
    joinAll(parts, all.subarray(at - length, at), all.subarray(at, at + length));
  }
  return matricesOf(parts, all.slice(all.length - length));
}

export function combine(communicator: Communicator, parts: readonly Part[]): Small[] {
  const words = wordsOf(parts);
  const adds = parts.every(addsByWords);
  // Two numbers have the same sum in any order.
  if (isShort(communicator, words) && !(adds && communicator.size <= 2)) {
    return inRankOrder(parts, communicator.gather(words), words.length);
  }
  const joined = adds
    ? communicator.sum(words)
    : communicator.combine(words, (earlier, later) => joinAll(parts, earlier, later));
  return matricesOf(parts, joined);
}

/** Starts `combine`, with the same bits. The function that it returns must be called once. */
export function startCombining(communicator: Communicator, parts: readonly Part[]): () => Small[] {
  const words = wordsOf(parts);
  if (!isShort(communicator, words)) {
    const joined = combine(communicator, parts);
    return () => joined;
  }
  // Adding −0 changes no number, not even a zero's sign.
  const slots = new Float64Array(communicator.size * words.length).fill(-0);
  slots.set(words, communicator.rank * words.length);
  const all = communicator.startSum(slots);
  return () => inRankOrder(parts, all(), words.length);
}
