// Preconditioners whose subdomains are the ranks.
import {
  type ApproximateInverse,
  type CsrLike,
  type CsrMatrix,
  loadBlock,
  type Operator,
  type Preconditioner,
  readBlock,
  rowsOf,
  Small,
  type Space,
} from "@orthoblock/core";
import type { Member } from "../space/answer.js";
import type { Shared } from "../space/shared.js";
import { ownRows, type RimInverse, type WithRim } from "./distributed-matrix.js";
import type { GhostRegion } from "./ghost-region.js";
import { GhostSearch } from "./ghost-rows.js";
import { Halo } from "./halo.js";
import { distinct, RowTable } from "./row-table.js";
import { above, columnsAt, diagonalBlock } from "./submatrices.js";

type Build = (space: Space, A: CsrMatrix, isOnRim: Uint8Array) => ApproximateInverse;

function indices(from: number, count: number): Int32Array {
  return new Int32Array(count).map((_, k) => from + k);
}

/** Restricted additive Schwarz: solves on the rank's rows and its ghosts, and keeps the former. */
function overlapping(
  member: Member,
  shared: Shared,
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
  const space = shared.keep(local.openLocal(rows.rows));
  const inverse = build(space, columnsAt(rows, places, rows.rows), new Uint8Array(rows.rows));
  const [x, y] = [space.allocate(1), space.allocate(1)];
  return {
    apply(X, Y): void {
      for (let j = 0; j < X.cols; j++) {
        const column = own(X).column(j);
        const outer = halo.exchange(column, () =>
          space.setRows(x, before, readBlock(local, column)),
        );
        space.setRows(x, 0, outer.resized(before, 1));
        space.setRows(x, before + layout.rows, outer.part(before, 0, ghosts.length - before, 1));
        inverse.apply(x, y);
        local.setRows(
          own(Y).column(j),
          0,
          space.reduce(rowsOf(y, before, before + layout.rows))[0],
        );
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
  for (const i of halo.wanted.rows) isOnRim[i] = 1;
  return isOnRim;
}

/** Where M is diagonal, M⁻¹·ones is that diagonal. So one exchange tells a rank M⁻¹ on its ghosts. */
function diagonalOnGhosts({ local }: Member, inverse: Operator, region: GhostRegion): Operator {
  const { arithmetic } = local;
  const ones = loadBlock(
    local,
    Small.of(arithmetic, local.rows, 1, () => arithmetic.one),
  );
  const image = local.allocate(1);
  inverse.apply(ones, image);
  const { rows, data, field } = region.halo.exchange(image).toDense();
  for (const block of [ones, image]) local.release(block);
  const indptr = indices(0, rows + 1);
  return region.space.withArithmetic(arithmetic).sparseProduct({
    rows,
    cols: rows,
    indptr,
    indices: indptr.subarray(0, rows),
    data,
    field,
  });
}

function rimInverse(member: Member, own: Operator, depth: number): RimInverse {
  const made = new WeakMap<GhostRegion, Operator>();
  return {
    own,
    depth,
    onGhosts(region): Operator {
      const diagonal = made.get(region) ?? diagonalOnGhosts(member, own, region);
      made.set(region, diagonal);
      return diagonal;
    },
  };
}

export function preconditionPerRank(
  member: Member,
  shared: Shared,
  recipe: Preconditioner,
  given: CsrLike,
): ApproximateInverse & WithRim {
  const { communicator, layout, local, own } = member;
  const { id, perRank } = recipe;
  const { overlap = 0, rimDepth = 0 } = perRank ?? {};
  const build: Build = perRank?.build ?? ((space, block) => recipe.build(space, block));
  const A = ownRows(layout, given);
  if (overlap > 0) return overlapping(member, shared, A, overlap, build);

  const inverse = build(local, diagonalBlock(A, layout.first), rimOf(member, A, rimDepth));
  const lifted = (M: Operator): Operator => ({ apply: (X, Y) => M.apply(own(X), own(Y)) });
  const { split, method = id } = inverse;
  return {
    ...lifted(inverse),
    ...(split && { split: { left: lifted(split.left), right: lifted(split.right) } }),
    method: perRank || communicator.size === 1 ? method : `block-jacobi(${method})`,
    rim: rimInverse(member, inverse, rimDepth),
  };
}
