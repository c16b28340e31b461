import {
  type Block,
  type LeafBounds,
  type LeafRoom,
  readBlock,
  rowsOf,
  type Small,
  type Space,
} from "@orthoblock/core";
import { checkReflectors, checkTop, type ImplicitQ } from "./implicit-q.js";
import { stacked, unstacked } from "./stacks.js";
import type { TreeNodes } from "./tree-nodes.js";

/** TSQR's implicit Q: Householder vectors in each leaf of the block, and a tree of them above. */
export class TreeQ implements ImplicitQ {
  /** @param leaves - The Q of each leaf. One that is shorter than it is wide has none. */
  constructor(
    private readonly bounds: LeafBounds,
    private readonly leaves: readonly (ImplicitQ | undefined)[],
    private readonly nodes: TreeNodes,
  ) {}

  get cols(): number {
    return this.nodes.R.cols;
  }

  apply(space: Space, V: Block, B: Block): void {
    checkReflectors(this, V);
    const tops = space.reduceLeaves(
      this.bounds,
      [B],
      (leaf, [part]) => {
        return leaf.reduce(rowsOf(part, 0, Math.min(part.rows, this.cols)))[0];
      },
      this.topOf(B),
    );
    this.setTops(space, B, this.nodes.apply(stacked(tops)));
    space.forEachLeaf(this.bounds, [V, B], (leaf, [Y, part], k) => {
      this.leaves[k]?.apply(leaf, Y, part);
    });
  }

  /** Algorithm 17 of Ballard et al., in one reduction. */
  applyAdjoint(space: Space, V: Block, B: Block): Small {
    return this.setTops(space, B, this.nodes.applyAdjoint(this.reflectLeaves(space, V, B)));
  }

  /**
   * As `applyAdjoint`, with the tree's work shared among the leaves (Algorithm 19). The paper halves
   * the columns at each level of a butterfly. Here each leaf takes its final share of the columns
   * through all nodes, which is as much work, and a second reduction joins the shares.
   */
  applyAdjointScattered(space: Space, V: Block, B: Block): Small {
    const stack = this.reflectLeaves(space, V, B);
    const first = (k: number): number => Math.floor((k * B.cols) / (this.bounds.length - 1));
    const shares = space.reduceLeaves(
      this.bounds,
      [],
      (_leaf, _blocks, k) =>
        this.nodes.applyAdjoint(stack.part(0, first(k), stack.rows, first(k + 1) - first(k))),
      { ...stack, cols: Math.ceil(B.cols / (this.bounds.length - 1)) },
    );
    for (const [k, share] of shares.entries()) stack.place(0, first(k), share);
    return this.setTops(space, B, stack);
  }

  /** Algorithm 8, for a C that need not be triangular. */
  applyToTop(space: Space, V: Block, C: Small, B: Block): void {
    checkReflectors(this, V);
    checkTop(this, C, B);
    const { starts } = this.nodes;
    const tops = unstacked(this.nodes.apply(C.resized(starts[starts.length - 1], C.cols)), starts);
    space.forEachLeaf(this.bounds, B.equals(V) ? [V] : [V, B], (leaf, [Y, part = Y], k) => {
      const Q = this.leaves[k];
      if (Q) Q.applyToTop(leaf, Y, tops[k], part);
      else leaf.setRows(part, 0, tops[k]);
    });
  }

  private topOf({ arithmetic, cols }: Block): LeafRoom {
    return { arithmetic, rows: this.cols, cols };
  }

  /** Applies each leaf's Qᴴ, and stacks the rows that the tree acts on. */
  private reflectLeaves(space: Space, V: Block, B: Block): Small {
    checkReflectors(this, V);
    const tops = space.reduceLeaves(
      this.bounds,
      [V, B],
      (leaf, [Y, part], k) => {
        return this.leaves[k]?.applyAdjoint(leaf, Y, part) ?? readBlock(leaf, part);
      },
      this.topOf(B),
    );
    return stacked(tops);
  }

  /** Puts the stack back in the leaves, and returns the leading rows of B. */
  private setTops(space: Space, B: Block, stack: Small): Small {
    const tops = unstacked(stack, this.nodes.starts);
    for (const [k, top] of tops.entries()) space.setRows(B, this.bounds[k], top);
    return stack.resized(this.cols, B.cols);
  }
}
