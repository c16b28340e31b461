import { type LeafRoom, Small } from "@orthoblock/core";
import type { Communicator } from "../transport/communicator.js";

/** The words that hold a matrix's numbers of rows and columns. */
const HEADER: number = 2;

/** What all `count` leaves gave, in one collective. This rank has `own`, from leaf `start` on. */
export function gatherLeaves(
  communicator: Communicator,
  { arithmetic, rows, cols }: LeafRoom,
  own: readonly Small[],
  start: number,
  count: number,
): Small[] {
  const slot = HEADER + rows * cols * arithmetic.words;
  const words = new Float64Array(count * slot);
  for (const [k, M] of own.entries()) {
    words.set([M.rows, M.cols], (start + k) * slot);
    words.set(M.data, (start + k) * slot + HEADER);
  }
  const all = communicator.sum(words);
  return Array.from({ length: count }, (_, k) => {
    const [height, width] = all.subarray(k * slot);
    const from = k * slot + HEADER;
    return new Small(
      arithmetic,
      height,
      width,
      all.subarray(from, from + height * width * arithmetic.words),
    );
  });
}
