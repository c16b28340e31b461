import { type Block, Small } from "@orthoblock/core";
import type { Member } from "../space/answer.js";
import type { Layout } from "../space/layout.js";
import { pickRows, RowSet } from "./row-set.js";
import { distinct, RowTable } from "./row-table.js";

/** Rising global rows, cut into those of each rank that has any. */
export function byOwner(layout: Layout, rows: Int32Array): { rank: number; rows: Int32Array }[] {
  const groups: { rank: number; rows: Int32Array }[] = [];
  for (let from = 0, to = 0; from < rows.length; from = to) {
    const rank = layout.ownerOf(rows[from]);
    while (to < rows.length && rows[to] < layout.cuts[rank + 1]) to++;
    groups.push({ rank, rows: rows.subarray(from, to) });
  }
  return groups;
}

/** Over TCP, Open MPI sends 64 KiB at once. A longer message first waits a round trip for its receiver. */
const LONGEST_PIECE: number = 8000;

/** The ranges in which a message of this many numbers travels. They arrive in order. */
function pieces(length: number): [from: number, to: number][] {
  return Array.from({ length: Math.ceil(length / LONGEST_PIECE) }, (_, k) => [
    k * LONGEST_PIECE,
    Math.min((k + 1) * LONGEST_PIECE, length),
  ]);
}

/** The plan by which each rank gets its ghosts: the entries of some rows that other ranks hold. */
export class Halo {
  /** This rank's rows that are ghosts of others, in its own numbering. */
  readonly wanted: RowSet;
  private readonly sources: readonly { rank: number; rows: Int32Array }[];
  private readonly targets: readonly { rank: number; places: Int32Array }[];

  /** All ranks must make theirs at the same time. `ghosts` are global rows, and rise. */
  constructor(
    private readonly member: Member,
    readonly ghosts: Int32Array,
  ) {
    const { communicator, layout, local } = member;
    this.sources = byOwner(layout, ghosts);
    const asked = this.sources.map(({ rank, rows }) => ({ rank, values: new Float64Array(rows) }));
    const lists = (communicator.deliver(asked) ?? []).map(({ rank, values }) => ({
      rank,
      rows: new Int32Array(values).map((row) => row - layout.first),
    }));
    this.wanted = new RowSet(local, distinct(...lists.map(({ rows }) => rows)));
    const table = RowTable.placesIn(this.wanted.rows);
    this.targets = lists.map(({ rank, rows }) => ({
      rank,
      places: rows.map((row) => table.get(row)),
    }));
  }

  /** The ghost rows of the block whose share is `X`. `meanwhile` runs while the messages travel. */
  exchange(X: Block, meanwhile?: () => void): Small {
    const { arithmetic, cols } = X;
    const outgoing = this.wanted.read(X);
    const sends = this.targets.flatMap(({ rank, places }) => {
      const { data } =
        places.length === outgoing.rows
          ? outgoing
          : pickRows(new Small(arithmetic, places.length, cols), outgoing, places);
      return pieces(data.length).map(([from, to]) => ({ rank, values: data.subarray(from, to) }));
    });
    const rowWords = cols * arithmetic.words;
    const expected = this.sources.flatMap(({ rank, rows }) =>
      pieces(rows.length * rowWords).map(([from, to]) => ({ rank, length: to - from })),
    );
    const words = this.member.communicator.exchange(sends, expected, meanwhile);
    if (cols === 1) return new Small(arithmetic, this.ghosts.length, 1, words);

    const ghosts = new Small(arithmetic, this.ghosts.length, cols);
    let top = 0;
    for (const { rows } of this.sources) {
      const part = words.subarray(top * rowWords, (top + rows.length) * rowWords);
      ghosts.place(top, 0, new Small(arithmetic, rows.length, cols, part));
      top += rows.length;
    }
    return ghosts;
  }
}
