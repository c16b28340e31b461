import {
  type Arithmetic,
  type Block,
  type Operator,
  oncePerArithmetic,
  type Space,
} from "@orthoblock/core";
import type { Member } from "../space/answer.js";
import { Coupling } from "./coupling.js";
import type { GhostSearch } from "./ghost-rows.js";
import { Halo } from "./halo.js";
import { RowSet } from "./row-set.js";
import { RowTable } from "./row-table.js";
import { columnsAt, rowsWith } from "./submatrices.js";

/**
 * A rank's copy of its neighbours' rows, in a local space of its own. By repeating their work there,
 * it makes `depth` products after one exchange.
 */
export class GhostRegion {
  /** The same on all ranks: as far as the search has come on all of them. */
  readonly depth: number;
  readonly halo: Halo;
  readonly space: Space;
  /** A among the ghosts. */
  readonly productIn: (arithmetic: Arithmetic) => Operator;
  /** The nearest ghosts, which the rank's own rows read. */
  readonly nearest: RowSet;
  /** The rank's own rows that the ghosts read, and the entries by which they do. */
  readonly inner: RowSet;
  readonly coupling: Coupling;

  /** All ranks must make theirs at the same time. */
  constructor(member: Member, search: GhostSearch) {
    const { communicator, layout, local } = member;
    const depths = communicator.gather(Float64Array.of(search.reach));
    this.depth = depths.reduce((a, b) => Math.min(a, b));
    const ghosts = search.within(this.depth);
    const places = RowTable.placesIn(ghosts);
    const rows = search.rowsOf(ghosts);
    const among = columnsAt(rows, places, ghosts.length);

    this.halo = new Halo(member, ghosts);
    this.space = local.openLocal(ghosts.length);
    this.productIn = oncePerArithmetic(this.space, (view) => view.sparseProduct(among));
    this.nearest = new RowSet(
      this.space,
      search.levels[0].map((row) => places.get(row)),
    );
    const isOwn = (col: number): boolean => layout.holds(col);
    this.coupling = new Coupling(this.space, rowsWith(rows, isOwn), isOwn);
    this.inner = new RowSet(
      local,
      this.coupling.sources.map((row) => row - layout.first),
    );
  }

  /** The ghost rows of the block whose share is `X`, with room for `cols` columns. One exchange. */
  fetch(X: Block, cols: number, meanwhile?: () => void): Block {
    const known = this.halo.exchange(X, meanwhile);
    const V = this.space.withArithmetic(X.arithmetic).allocate(cols);
    this.space.setRows(V.slice(0, X.cols), 0, known);
    return V;
  }
}
