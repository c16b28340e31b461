// TSQR across the ranks: Algorithms 6 to 8 of Ballard et al., "Reconstructing Householder vectors from
// tall-skinny QR", 2015, for any number of ranks with any number of rows.
import { householderQr, type RankTree, Small } from "@orthoblock/core";
import type { Communicator } from "../transport/communicator.js";

/** On the way up a rank gives its R to the partner, takes the partner's, or does both. */
export interface Meeting {
  readonly partner: number;
  readonly gives: boolean;
  readonly takes: boolean;
}

export function binaryMeetings(rank: number, size: number): Meeting[] {
  const meetings: Meeting[] = [];
  for (let distance = 1; distance < size; distance *= 2) {
    if (rank & distance)
      return [...meetings, { partner: rank - distance, gives: true, takes: false }];
    if (rank + distance < size)
      meetings.push({ partner: rank + distance, gives: false, takes: true });
  }
  return meetings;
}

/** The ranks beyond the largest power of two hand their R to one of the others first. */
function butterfly(rank: number, size: number): Meeting[] {
  const wing = 2 ** Math.floor(Math.log2(size));
  if (rank >= wing) return [{ partner: rank - wing, gives: true, takes: false }];
  const meetings = rank + wing < size ? [{ partner: rank + wing, gives: false, takes: true }] : [];
  for (let distance = wing / 2; distance >= 1; distance /= 2) {
    meetings.push({ partner: rank ^ distance, gives: true, takes: true });
  }
  return meetings;
}

/** Sends `M` if there is one, and receives a matrix as wide as `like` if `mostRows` is given. */
function pass(
  communicator: Communicator,
  rank: number,
  like: Small,
  M?: Small,
  mostRows?: number,
): Small {
  const { arithmetic, cols } = like;
  const rowWords = cols * arithmetic.words;
  const values = new Float64Array(1 + (M?.data.length ?? 0));
  values[0] = M?.rows ?? 0;
  values.set(M?.data ?? [], 1);
  const expected = mostRows === undefined ? [] : [{ rank, length: 1 + mostRows * rowWords }];
  const received = communicator.exchange(M ? [{ rank, values }] : [], expected);
  const rows = received[0] ?? 0;
  return new Small(arithmetic, rows, cols, received.subarray(1, 1 + rows * rowWords));
}

function rowsFrom(M: Small, from: number, rows: number = M.rows - from): Small {
  return M.part(from, 0, rows, M.cols);
}

/**
 * Merges the ranks' R factors, each with at most as many rows as columns. Returns the R of all rows,
 * and the C for which this rank's rows of the whole Q are its own Q times C.
 */
export function mergeOverRanks(
  communicator: Communicator,
  tree: RankTree,
  own: Small,
): { R: Small; C: Small } {
  const { rank, size } = communicator;
  const { arithmetic, cols } = own;
  const climb = ([meeting, ...above]: readonly Meeting[], R: Small): { R: Small; C: Small } => {
    if (!meeting) return { R, C: Small.identity(arithmetic, R.rows, cols) };
    const { partner, gives, takes } = meeting;
    if (!takes) {
      const answer = pass(communicator, partner, R, R, R.rows + cols);
      return { C: rowsFrom(answer, 0, R.rows), R: rowsFrom(answer, R.rows) };
    }
    const theirs = pass(communicator, partner, R, gives ? R : undefined, cols);
    // Both partners put the lower rank on top, and so get the same bits.
    const [upper, lower] = rank < partner ? [R, theirs] : [theirs, R];
    const merged = householderQr(upper.above(lower));
    const root = climb(above, merged.R);
    const both = merged.Q.times(root.C);
    const [top, bottom] = [rowsFrom(both, 0, upper.rows), rowsFrom(both, upper.rows)];
    if (!gives) pass(communicator, partner, R, bottom.above(root.R));
    return { R: root.R, C: rank < partner ? top : bottom };
  };
  return climb((tree === "binary" ? binaryMeetings : butterfly)(rank, size), own);
}
