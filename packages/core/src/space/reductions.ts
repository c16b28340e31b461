// What every space does around a reduction: it checks the asks, and assembles the compound ones.
import { InputError } from "../errors.js";
import type { Small } from "../small/small.js";
import type { Answers, Ask, Posted } from "./asks.js";
import type { Block } from "./block.js";
import { checkAsks } from "./checks.js";
import type { BlockAlgebra, CompoundAsk, LeafRoom, LeafWork, Space } from "./space.js";

function simpleAsks(ask: Ask | CompoundAsk): Ask[] {
  return ask.kind === "compound" ? ask.parts.flatMap(simpleAsks) : [ask];
}

/** `startReduction`, from a function that starts on simple asks. It gets them once they are checked. */
export function postBy<const Asks extends readonly (Ask | CompoundAsk)[]>(
  space: Space,
  given: Asks,
  start: (asks: readonly Ask[]) => () => Small[],
): Posted<Asks> {
  const finish = start(checkedParts(space, given));
  let answers: Answers<Asks> | undefined;
  return () => {
    answers ??= assembled(space, given, finish());
    return answers;
  };
}

/** `reduce`, from a function that answers simple asks. It gets them once they are checked. @internal */
export function reduceBy<const Asks extends readonly (Ask | CompoundAsk)[]>(
  space: Space,
  given: Asks,
  answerAll: (asks: readonly Ask[]) => Small[],
): Answers<Asks> {
  return assembled(space, given, answerAll(checkedParts(space, given)));
}

function checkedParts(space: Space, given: readonly (Ask | CompoundAsk)[]): Ask[] {
  const asks = given.flatMap(simpleAsks);
  checkAsks(asks, space.rows);
  return asks;
}

function assembled<Asks extends readonly (Ask | CompoundAsk)[]>(
  space: Space,
  given: Asks,
  answers: readonly Small[],
): Answers<Asks> {
  let next = 0;
  const answer = (ask: Ask | CompoundAsk): Small =>
    ask.kind === "compound" ? ask.assemble(ask.parts.map(answer), space) : answers[next++];
  return given.map(answer) as Answers<Asks>;
}

/**
 * Posts asks about the blocks as they are now, to be read later. On ranks the messages travel while
 * other work goes on. It counts as one reduction.
 */
export function post<const Asks extends readonly (Ask | CompoundAsk)[]>(
  space: BlockAlgebra,
  ...asks: Asks
): Posted<Asks> {
  if (space.startReduction) return space.startReduction(...asks);
  const answers = space.reduce(...asks);
  return () => answers;
}

/**
 * The room of `reduceLeaves`, and work that keeps to it. So what runs in one process runs on ranks.
 * @internal
 */
export function withinRoom(
  [X]: readonly Block[],
  work: LeafWork<Small>,
  given?: LeafRoom,
): { room: LeafRoom; work: LeafWork<Small> } {
  if (!given && !X) throw new InputError("reduceLeaves: without a block it needs the room");
  const room = given ?? { arithmetic: X.arithmetic, rows: X.cols, cols: X.cols };
  return {
    room,
    work(leaf, blocks, index): Small {
      const M = work(leaf, blocks, index);
      if (M.rows * M.cols <= room.rows * room.cols) return M.in(room.arithmetic);
      const sizes = `${M.rows}×${M.cols}, but the room is ${room.rows}×${room.cols}`;
      throw new InputError(`reduceLeaves: a leaf gave ${sizes}`);
    },
  };
}
