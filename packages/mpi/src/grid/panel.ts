import type { Space, SpreadSpace } from "@orthoblock/core";
import { DistributedSpace } from "../space/distributed-space.js";
import { Layout } from "../space/layout.js";
import { Shared } from "../space/shared.js";
import type { Grid } from "./grid.js";

/**
 * Columns `start` to `end - 1` of one block column, from the diagonal down. It counts the ranks of a
 * grid column from the one that has the diagonal block, as the π⁽ⁱ⁾ of Ballard et al. does. Its rows
 * are then a range for each rank, with the diagonal block on top, and any muscle can factor it.
 */
export class Panel {
  readonly width: number;
  /** The grid column that has it. */
  readonly owner: number;
  /** This rank's first row of it, among its own rows. */
  readonly firstRow: number;
  /** This rank's place in that count, and the number of rows at each place. */
  readonly place: number;
  readonly heights: readonly number[];

  /** @param rows - Of the whole matrix. */
  constructor(
    readonly grid: Grid,
    rows: number,
    readonly start: number,
    readonly end: number,
  ) {
    const { down, across } = grid;
    this.width = end - start;
    this.owner = across.ownerOf(start);
    this.firstRow = down.before(start);
    this.place = (down.place - down.ownerOf(start) + down.size) % down.size;
    this.heights = Array.from({ length: down.size }, (_, place) => {
      const rank = this.rankAt(place);
      return down.before(rows, rank) - down.before(start, rank);
    });
  }

  /** The rank of `grid.column` that is at a place. */
  rankAt(place: number): number {
    const { down } = this.grid;
    return (place + down.ownerOf(this.start)) % down.size;
  }

  /** Its rows on this grid column, of which `tail` has this rank's. It costs no message. */
  spread(tail: Space): SpreadSpace {
    const layout = Layout.of(this.heights, this.place);
    return new DistributedSpace(new Shared(this.grid.column, 1), layout, tail);
  }
}

/** The panels of a matrix, in groups of `count`. */
export function panelGroups(grid: Grid, rows: number, cols: number, count: number): Panel[][] {
  const diagonal = Math.min(rows, cols);
  const groups: Panel[][] = [];
  for (let k = 0, start = 0; start < diagonal; k++, start += grid.blockSize) {
    if (k % count === 0) groups.push([]);
    const end = Math.min(start + grid.blockSize, diagonal);
    groups[groups.length - 1].push(new Panel(grid, rows, start, end));
  }
  return groups;
}
