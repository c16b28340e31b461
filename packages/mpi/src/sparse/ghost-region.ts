import type { Block, CsrMatrix, Operator, Space } from "@orthoblock/core";
import type { Member } from "../space/answer.js";
import { Coupling } from "./coupling.js";
import { findGhosts } from "./ghost-rows.js";
import { Halo } from "./halo.js";
import { RowSet } from "./row-set.js";
import { distinct, RowTable } from "./row-table.js";
import { columnsAt, rowsAt, withoutEmptyRows } from "./submatrices.js";

/** A rank may always have this many ghosts, and otherwise as many as it has rows. */
const GHOST_ALLOWANCE: number = 4096;

/**
 * A rank's copy of its neighbours' rows, in a local space of its own. By repeating their work there,
 * it makes `depth` products after one exchange.
 */
export class GhostRegion {
  /** The same on all ranks. It is less than was asked for if a rank would have too many ghosts. */
  readonly depth: number;
  readonly halo: Halo;
  readonly space: Space;
  /** A among the ghosts. */
  readonly product: Operator;
  /** The nearest ghosts, which the rank's own rows read. */
  readonly nearest: RowSet;
  /** The rank's own rows that the ghosts read, and the entries by which they do. */
  readonly inner: RowSet;
  readonly coupling: Coupling;

  /** All ranks must make theirs at the same time. */
  constructor(member: Member, A: CsrMatrix, depth: number) {
    const { communicator, layout, local } = member;
    const found = findGhosts(member, A, depth, Math.max(layout.rows, GHOST_ALLOWANCE));
    this.depth = communicator
      .gather(Float64Array.of(found.levels.length))
      .reduce((a, b) => Math.min(a, b));
    const ghosts = distinct(...found.levels.slice(0, this.depth));
    const places = RowTable.placesIn(ghosts);
    const rows = found.rowsOf(ghosts);

    this.halo = new Halo(member, ghosts);
    this.space = local.openLocal(ghosts.length);
    this.product = this.space.sparseProduct(columnsAt(rows, places, ghosts.length));
    this.nearest = new RowSet(
      this.space,
      found.levels[0].map((row) => places.get(row)),
    );
    const isOwn = (col: number): boolean => layout.holds(col);
    const own = distinct(rows.indices.filter(isOwn));
    const facing = withoutEmptyRows(columnsAt(rows, RowTable.placesIn(own), own.length)).rows;
    this.coupling = new Coupling(this.space, { rows: facing, A: rowsAt(rows, facing) }, isOwn);
    this.inner = new RowSet(
      local,
      own.map((row) => row - layout.first),
    );
  }

  /** The ghost rows of the block whose share is `X`, with room for `cols` columns. One exchange. */
  fetch(X: Block, cols: number, meanwhile?: () => void): Block {
    const known = this.halo.exchange(X, meanwhile);
    const V = this.space.allocate(cols);
    this.space.setRows(V.slice(0, X.cols), 0, known);
    return V;
  }
}
