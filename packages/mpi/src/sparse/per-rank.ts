// Preconditioners whose subdomains are the ranks.
import {
  type ApproximateInverse,
  type CsrLike,
  type CsrMatrix,
  gather,
  type Operator,
  type Preconditioner,
  type Space,
  scaleBy,
  sibling,
  subtractApplied,
} from "@orthoblock/core";
import type { Member } from "../space/answer.js";
import type { WithRim } from "./distributed-matrix.js";
import { GhostSearch } from "./ghost-rows.js";
import { Halo } from "./halo.js";
import { distinct, RowTable } from "./row-table.js";
import { above, columnsAt, diagonalBlock, ownRows, scatterMatrix } from "./submatrices.js";

type Build = (space: Space, A: CsrMatrix, isOnRim: Uint8Array) => ApproximateInverse;

function indices(from: number, count: number): Int32Array {
  return new Int32Array(count).map((_, k) => from + k);
}

/** Restricted additive Schwarz: solves on the rank's rows and its ghosts, and keeps the former. */
function overlapping(
  member: Member,
  A: CsrMatrix,
  overlap: number,
  build: Build,
): ApproximateInverse {
  const { layout, local, own } = member;
  const found = new GhostSearch(member, A).deepen(overlap + 1);
  const ghosts = found.within(overlap);
  const halo = new Halo(member, ghosts);
  // The subdomain keeps the global order of its rows, on which an incomplete factorization depends.
  const before = ghosts.filter((row) => row < layout.first).length;
  const rows = above(
    found.rowsOf(ghosts.subarray(0, before)),
    A,
    found.rowsOf(ghosts.subarray(before)),
  );
  const places = RowTable.placesIn(distinct(ghosts, indices(layout.first, layout.rows)));
  const space = sibling(local, rows.rows);
  const inverse = build(space, columnsAt(rows, places, rows.rows), new Uint8Array(rows.rows));
  const [x, y] = [space.allocate(1), space.allocate(1)];
  const ownPlaces = indices(before, layout.rows);
  const ghostPlaces = ghosts.map((row) => places.get(row));
  const putOwn = space.sparseProduct(scatterMatrix(space.rows, ownPlaces), local);
  const putGhosts = space.sparseProduct(scatterMatrix(space.rows, ghostPlaces), halo.space);
  const restrict = gather(local, space, ownPlaces);
  return {
    apply(X, Y): void {
      for (let j = 0; j < X.cols; j++) {
        const column = own(X).column(j);
        const G = halo.ghostsOf(column);
        halo.fetch(column, G, () => putOwn.apply(column, x));
        scaleBy(halo.space, G, -1);
        subtractApplied(space, putGhosts, G, x);
        inverse.apply(x, y);
        restrict.apply(y, own(Y).column(j));
      }
    },
  };
}

/** Flags the rank's rows that other ranks reach within `depth` edges. */
function rimOf(member: Member, A: CsrMatrix, depth: number): Uint8Array {
  const isOnRim = new Uint8Array(A.rows);
  if (depth === Infinity) return isOnRim.fill(1);
  if (depth === 0) return isOnRim;
  const halo = new Halo(member, new GhostSearch(member, A).deepen(depth).within(depth));
  for (const i of halo.wanted) isOnRim[i] = 1;
  return isOnRim;
}

export function preconditionPerRank(
  member: Member,
  recipe: Preconditioner,
  given: CsrLike,
): ApproximateInverse & WithRim {
  const { communicator, layout, local, own } = member;
  const { id, perRank } = recipe;
  const { overlap = 0, rimDepth = 0 } = perRank ?? {};
  const build: Build = perRank?.build ?? ((space, block) => recipe.build(space, block));
  const A = ownRows(layout, given);
  if (overlap > 0) return overlapping(member, A, overlap, build);

  const inverse = build(local, diagonalBlock(A, layout), rimOf(member, A, rimDepth));
  const lifted = (M: Operator): Operator => ({ apply: (X, Y) => M.apply(own(X), own(Y)) });
  const { split, method = id } = inverse;
  return {
    ...lifted(inverse),
    ...(split && { split: { left: lifted(split.left), right: lifted(split.right) } }),
    method: perRank || communicator.size === 1 ? method : `block-jacobi(${method})`,
    rim: { own: inverse, depth: rimDepth },
  };
}
