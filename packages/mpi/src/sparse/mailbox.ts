import {
  type Arithmetic,
  type Block,
  InputError,
  Small,
  type Space,
  sibling,
} from "@orthoblock/core";
import type { Expected, Message } from "../transport/communicator.js";

/** Another rank, and the rows that go to it or come from it. */
export interface Peer {
  readonly rank: number;
  readonly rows: Int32Array;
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

/** A short sibling of the local space, with a range of rows for each of some ranks. */
export class Mailbox {
  readonly space: Space;
  private readonly blocks: Map<Arithmetic, Block> = new Map();

  constructor(
    local: Space,
    readonly peers: readonly Peer[],
  ) {
    this.space = sibling(
      local,
      peers.reduce((sum, { rows }) => sum + rows.length, 0),
    );
  }

  /** Columns for the rows of `X`. They are kept, because a release would run the queue. */
  like({ arithmetic, cols }: Block): Block {
    let block = this.blocks.get(arithmetic);
    if (!block || block.cols < cols) {
      if (block) this.space.release(block);
      block = this.space.withArithmetic(arithmetic).allocate(cols);
      this.blocks.set(arithmetic, block);
    }
    return block.slice(0, cols);
  }

  /** Queues a call with the entries of one of its blocks. */
  visit(block: Block, visitor: (entries: Small) => void): void {
    const { space } = this;
    if (!space.visit) throw new InputError(`the back end ${space.backend} cannot queue messages`);
    space.visit(block, visitor);
  }

  pack(M: Small): Message[] {
    let end = 0;
    return this.peers.flatMap(({ rank, rows: { length } }) => {
      end += length;
      const { data } = length === M.rows ? M : M.part(end - length, 0, length, M.cols);
      return pieces(data.length).map(([from, to]) => ({ rank, values: data.subarray(from, to) }));
    });
  }

  expected({ arithmetic, cols }: Block): Expected[] {
    return this.peers.flatMap(({ rank, rows }) =>
      pieces(rows.length * cols * arithmetic.words).map(([from, to]) => ({
        rank,
        length: to - from,
      })),
    );
  }

  unpack(words: Float64Array, into: Small): void {
    const { arithmetic, cols } = into;
    const rowWords = cols * arithmetic.words;
    let top = 0;
    for (const { rows } of this.peers) {
      const part = words.subarray(top * rowWords, (top + rows.length) * rowWords);
      into.place(top, 0, new Small(arithmetic, rows.length, cols, part));
      top += rows.length;
    }
  }
}
