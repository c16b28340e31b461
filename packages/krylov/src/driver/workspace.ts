import type { Block, Space } from "@orthoblock/core";

/**
 * Named columns of one space, which are allocated once and then serve any number of solves.
 * @internal
 */
export class Workspace {
  private readonly kept: Map<string, Block> = new Map();

  /**
   * `count` columns in the arithmetic of `space`. They keep their entries while the name is asked
   * for in the same arithmetic and with no greater count.
   */
  columns(space: Space, name: string, count: number): Block {
    const kept = this.kept.get(name);
    if (kept?.arithmetic === space.arithmetic && kept.cols >= count) return kept.slice(0, count);
    if (kept) space.release(kept);
    this.kept.delete(name);
    const block = space.allocate(count);
    this.kept.set(name, block);
    return block;
  }

  release(space: Space): void {
    for (const block of this.kept.values()) space.release(block);
    this.kept.clear();
  }
}
