import {
  type Arithmetic,
  type Block,
  gather,
  type Operator,
  oncePerArithmetic,
  type Space,
  subtractApplied,
} from "@orthoblock/core";
import type { Member } from "../space/answer.js";
import type { Layout } from "../space/layout.js";
import type { Arrival } from "../transport/requests.js";
import { Mailbox, type Peer } from "./mailbox.js";
import { joined } from "./row-table.js";
import { scatterMatrix } from "./submatrices.js";

/** Rising global rows, cut into those of each rank that has any. */
export function byOwner(layout: Layout, rows: Int32Array): Peer[] {
  const groups: Peer[] = [];
  for (let from = 0, to = 0; from < rows.length; from = to) {
    const rank = layout.ownerOf(rows[from]);
    while (to < rows.length && rows[to] < layout.cuts[rank + 1]) to++;
    groups.push({ rank, rows: rows.subarray(from, to) });
  }
  return groups;
}

/** A block of a mailbox. */
type Mail = readonly [box: Mailbox, block: Block];

/**
 * The plan by which each rank gets its ghosts: the entries of some rows that other ranks hold. All its
 * work is queued. Blocks are this rank's shares, and `meanwhile` queues what runs while messages travel.
 */
export class Halo {
  /** The sibling with a row for each ghost. */
  readonly space: Space;
  /** This rank's rows that are ghosts of others, in its own numbering, once for each of them. */
  readonly wanted: Int32Array;
  private readonly inbox: Mailbox;
  private readonly outbox: Mailbox;
  private readonly gatherIn: (arithmetic: Arithmetic) => Operator;
  private readonly scatterIn: (arithmetic: Arithmetic) => Operator;

  /** All ranks must make theirs at the same time. `ghosts` are global rows, and rise. */
  constructor(
    private readonly member: Member,
    ghosts: Int32Array,
  ) {
    const { communicator, layout, local } = member;
    const sources = byOwner(layout, ghosts);
    const asked = sources.map(({ rank, rows }) => ({ rank, values: new Float64Array(rows) }));
    const targets = (communicator.deliver(asked) ?? []).map(({ rank, values }) => ({
      rank,
      rows: new Int32Array(values).map((row) => row - layout.first),
    }));
    [this.inbox, this.outbox] = [new Mailbox(local, sources), new Mailbox(local, targets)];
    this.space = this.inbox.space;
    this.wanted = joined(targets.map(({ rows }) => rows));
    const { space: sent } = this.outbox;
    this.gatherIn = oncePerArithmetic(sent, (view) => gather(view, local, this.wanted));
    this.scatterIn = oncePerArithmetic(local, (view) =>
      view.sparseProduct(scatterMatrix(local.rows, this.wanted), sent),
    );
  }

  /** Room for the ghost rows of `X`, until the next call. */
  ghostsOf(X: Block): Block {
    return this.inbox.like(X);
  }

  /** G ← the ghost rows of X. */
  fetch(X: Block, G: Block, meanwhile?: () => void): void {
    this.pass(this.gathered(X), [this.inbox, G], meanwhile);
  }

  /** The halves of `fetch`, for a rank that needs its ghosts to make its own rows. */
  receive(G: Block): void {
    this.pass([this.outbox, this.outbox.like(G).slice(0, 0)], [this.inbox, G]);
  }

  send(X: Block): void {
    this.pass(this.gathered(X), [this.inbox, this.ghostsOf(X).slice(0, 0)]);
  }

  /** The adjoint of `fetch`: each row of G is subtracted from its owner's row of Y. */
  subtractAtOwners(G: Block, Y: Block, meanwhile?: () => void): void {
    const returned = this.outbox.like(Y);
    this.pass([this.inbox, G], [this.outbox, returned], meanwhile);
    if (returned.rows > 0)
      subtractApplied(this.member.local, this.scatterIn(Y.arithmetic), returned, Y);
  }

  private gathered(X: Block): Mail {
    const sent = this.outbox.like(X);
    if (sent.rows > 0) this.gatherIn(X.arithmetic).apply(X, sent);
    return [this.outbox, sent];
  }

  /** Queues one round of messages. */
  private pass([from, sent]: Mail, [to, received]: Mail, meanwhile?: () => void): void {
    const { communicator, local } = this.member;
    const [sends, receives] = [sent, received].map(({ rows, cols }) => rows * cols > 0);
    if (!(sends || receives)) {
      meanwhile?.();
      return;
    }
    const done = communicator.backlog.add(sent.storage.owner, () => local.flush());
    const [first, last]: Mail[] = [
      sends ? [from, sent] : [to, received],
      receives ? [to, received] : [from, sent],
    ];
    let arrival: Arrival;
    first[0].visit(first[1], (M) => {
      arrival = communicator.startExchange(sends ? from.pack(M) : [], to.expected(received));
    });
    meanwhile?.();
    last[0].visit(last[1], (M) => {
      const words = arrival();
      if (receives) to.unpack(words, M);
      done();
    });
  }
}
