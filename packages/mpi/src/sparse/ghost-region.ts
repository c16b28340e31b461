import {
  type Arithmetic,
  type CsrMatrix,
  type Operator,
  oncePerArithmetic,
} from "@orthoblock/core";
import { type GhostZone, ghostZone } from "@orthoblock/core/internal";
import type { Member } from "../space/answer.js";
import type { GhostSearch } from "./ghost-rows.js";
import { Halo } from "./halo.js";
import { RowTable } from "./row-table.js";
import { columnsAt, diagonalBlock } from "./submatrices.js";

/** A rank's copy of its neighbours' rows, as deep as the search has come on all ranks. */
export interface GhostRegion {
  readonly depth: number;
  zoneIn(arithmetic: Arithmetic): GhostZone;
}

/**
 * All ranks must make theirs at the same time.
 *
 * @param coupling - The rank's entries in the columns of the nearest ghosts.
 * @param diagonalIn - The product with those in its own columns.
 */
export function ghostRegion(
  member: Member,
  search: GhostSearch,
  coupling: CsrMatrix,
  diagonalIn: (arithmetic: Arithmetic) => Operator,
): GhostRegion {
  const { communicator, layout, local } = member;
  const depth = Math.min(...communicator.gather(Float64Array.of(search.reach)));
  const ghosts = search.within(depth);
  const places = RowTable.placesIn(ghosts);
  const rows = search.rowsOf(ghosts);
  const [nearest] = search.levels;
  const indices = coupling.indices.map((k) => places.get(nearest[k]));
  const entries = {
    inward: { ...coupling, cols: ghosts.length, indices },
    outward: diagonalBlock(rows, layout),
    among: columnsAt(rows, places, ghosts.length),
  };
  const halo = new Halo(member, ghosts);
  const zoneIn = oncePerArithmetic(local, (own) =>
    ghostZone(own, diagonalIn(own.arithmetic), entries, halo.fetch.bind(halo)),
  );
  return { depth, zoneIn };
}
