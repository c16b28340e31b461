// Answers the asks of one reduction: each rank works on its own rows, and one collective joins them.
import {
  type Ask,
  type Block,
  leafFactors,
  type RankTree,
  rowsOf,
  Small,
  type Space,
  stackBounds,
} from "@orthoblock/core";
import { tsqr } from "@orthoblock/muscles";
import type { Communicator } from "../transport/communicator.js";
import type { Ballot } from "./ballot.js";
import { combine, type Part } from "./combine.js";
import type { Layout } from "./layout.js";
import { mergeOverRanks } from "./rank-tree.js";

/** One rank's side of a spread space. */
export interface Member {
  readonly communicator: Communicator;
  readonly ballot: Ballot;
  readonly layout: Layout;
  /** The space of this rank's rows. */
  readonly local: Space;
  /** This rank's rows of a block. */
  own(X: Block): Block;
}

/** An ask of the local space, and how its answer becomes a part of the whole answer. */
type Share = readonly [ask: Ask, toPart: (answer: Small) => Part];

function placedAt(row: number, rows: number): (answer: Small) => Part {
  return (answer) => {
    const M = new Small(answer.arithmetic, rows, answer.cols);
    return { M: answer.rows > 0 ? M.place(row, 0, answer) : M, joined: "placed" };
  };
}

function shareOf({ layout, own }: Member, ask: Ask): Share {
  const X = own(ask.X);
  const summed = (M: Small): Part => ({ M, joined: "summed" });
  switch (ask.kind) {
    case "inner":
      return [{ ...ask, X, Y: own(ask.Y) }, summed];
    case "norms":
      return [{ ...ask, X }, (M) => ({ M, joined: "norms" })];
    case "sketch":
      return [{ ...ask, X, from: layout.before(ask.from), firstRow: layout.first }, summed];
    case "rows": {
      const [from, to] = [layout.before(ask.from), layout.before(ask.to)];
      return [rowsOf(X, from, to), placedAt(layout.first + from - ask.from, ask.to - ask.from)];
    }
    case "leafFactors": {
      const { own: bounds, start } = layout.leaves(ask.bounds);
      const starts = stackBounds(ask.bounds, X.cols);
      const local = X.rows > 0 ? leafFactors(X, bounds) : rowsOf(X, 0, 0);
      return [local, placedAt(starts[start], starts[starts.length - 1])];
    }
  }
}

/** Overwrites all rows with their Q: TSQR in each rank, and then across them. */
function factorAllRows({ communicator, local }: Member, X: Block, tree: RankTree): Small {
  const own =
    X.rows >= X.cols
      ? tsqr.factor(local, X).R
      : local.reduce(X.rows > 0 ? leafFactors(X, [0, X.rows]) : rowsOf(X, 0, 0))[0];
  const { R, C } = mergeOverRanks(communicator, tree, own);
  local.multiplyRight(X, C.resized(X.cols, X.cols));
  R.kernels = own.kernels; // On every rank, so that all round alike.
  return R;
}

/** Starts to join the ranks' parts. The function that it returns waits for the result. */
type Join = (communicator: Communicator, parts: readonly Part[]) => () => Small[];

/** Does this rank's work. The function that it returns gives the answers. */
export function startAnswers(member: Member, asks: readonly Ask[], join: Join): () => Small[] {
  const { communicator, ballot, local, own } = member;
  const [first] = asks;
  if (first?.kind === "leafFactors" && first.bounds.length === 2 && communicator.size > 1) {
    const R = factorAllRows(member, own(first.X), first.tree ?? "binary");
    return () => [R];
  }
  const shares = asks.map((ask) => shareOf(member, ask));
  const answers = local.reduce(...shares.map(([ask]) => ask));
  const [vote, count] = ballot.open();
  const finish = join(communicator, [vote, ...shares.map(([, toPart], k) => toPart(answers[k]))]);
  return () => {
    const [votes, ...joined] = finish();
    count(votes);
    for (const [k, M] of joined.entries()) M.kernels = answers[k].kernels;
    return joined;
  };
}

export function answerOverRanks(member: Member, asks: readonly Ask[]): Small[] {
  return startAnswers(member, asks, (communicator, parts) => () => combine(communicator, parts))();
}
