// Panels whose Q stays a binary tree over the grid column: Algorithms 6 and 17 of Ballard et al.
// Each rank keeps the reflectors of its leaf, and of the nodes at which it takes a partner's R.
import { type Block, loadBlock, readBlock, rowsOf, Small, type Space } from "@orthoblock/core";
import { BasisKernel, houseQr } from "@orthoblock/muscles";
import { binaryMeetings, type Meeting } from "../space/rank-tree.js";
import {
  type Direction,
  type FactoredPanel,
  type PanelForm,
  type PanelQ,
  type Reflectors,
  reflectorsOf,
} from "./form.js";
import type { Panel } from "./panel.js";

/** The ranks that have run out of rows come last, and stay out of the tree. */
function meetingsOf({ heights, place }: Panel): Meeting[] {
  const active = heights.filter((height) => height > 0).length;
  return place < active ? binaryMeetings(place, active) : [];
}

/** The rows that a place sends up the tree. */
function topHeight({ heights, width }: Panel, place: number): number {
  return Math.min(heights[place], width);
}

/** A ragged last block may be shorter than the panel is wide. It goes up as it is, and takes no R. */
function hasLeaf({ heights, place, width }: Panel): boolean {
  return heights[place] >= width;
}

function send(panel: Panel, partner: number, M: Small): void {
  panel.grid.column.exchange([{ rank: panel.rankAt(partner), values: M.data }], []);
}

function receive(panel: Panel, partner: number, rows: number, { arithmetic, cols }: Block): Small {
  const expected = { rank: panel.rankAt(partner), length: rows * cols * arithmetic.words };
  return new Small(arithmetic, rows, cols, panel.grid.column.exchange([], [expected]));
}

function factor(tail: Space, X: Block, panel: Panel): FactoredPanel {
  const reflectors: Reflectors[] = [];
  const eliminate = (space: Space, A: Block): Small => {
    const { Q, R } = houseQr.factorImplicit(space, A);
    reflectors.push(reflectorsOf(space, A, Q));
    return R;
  };
  let R = hasLeaf(panel) ? eliminate(tail, X) : readBlock(tail, X);
  for (const { partner, takes } of meetingsOf(panel)) {
    if (takes) {
      const stack = R.above(receive(panel, partner, topHeight(panel, partner), X));
      R = tail.withLocal(stack.rows, (node) => eliminate(node, loadBlock(node, stack)));
    } else send(panel, partner, R);
  }
  return { R, accepted: panel.width, reflectors };
}

function heights(panel: Panel): number[] {
  const nodes = meetingsOf(panel).filter(({ takes }) => takes);
  const leaf = hasLeaf(panel) ? [panel.heights[panel.place]] : [];
  return [...leaf, ...nodes.map(({ partner }) => panel.width + topHeight(panel, partner))];
}

function reflect(space: Space, B: Block, { Y, T, S }: Reflectors, direction: Direction): void {
  new BasisKernel(Y.resized(T.cols, T.cols), T, S)[direction](space, loadBlock(space, Y), B);
}

/** The partners' leading rows of B meet at the one that has the node, and go back reflected. */
function meet(
  tail: Space,
  B: Block,
  panel: Panel,
  partner: number,
  node: Reflectors | undefined,
  direction: Direction,
): void {
  const [top] = tail.reduce(rowsOf(B, 0, topHeight(panel, panel.place)));
  if (!node) {
    send(panel, partner, top);
    tail.setRows(B, 0, receive(panel, partner, top.rows, B));
    return;
  }
  const theirs = receive(panel, partner, topHeight(panel, partner), B);
  const both = tail.withLocal(node.Y.rows, (local) => {
    const stack = loadBlock(local, top.above(theirs));
    reflect(local, stack, node, direction);
    return readBlock(local, stack);
  });
  send(panel, partner, both.part(top.rows, 0, theirs.rows, B.cols));
  tail.setRows(B, 0, both.resized(top.rows, B.cols));
}

function update(tail: Space, B: Block, group: readonly PanelQ[], direction: Direction): void {
  const [{ panel, reflectors }] = group; // Trees cannot be aggregated.
  const [leaf, ...nodes] = reflectors;
  // A rank's last meeting, at which it gives, is the only one without a node.
  const upwards = meetingsOf(panel).map(
    ({ partner }, k) =>
      (): void =>
        meet(tail, B, panel, partner, nodes[k], direction),
  );
  if (leaf) upwards.unshift((): void => reflect(tail, B, leaf, direction));
  for (const step of direction === "apply" ? upwards.reverse() : upwards) step();
}

export const treeForm: PanelForm = { factor, heights, update };
