// Panels whose Q is one basis and one kernel for the whole grid column.
import {
  type Block,
  gram,
  inner,
  loadBlock,
  rowsOf,
  type Small,
  type Space,
} from "@orthoblock/core";
import { type BasisKernel, type ImplicitFactor, productKernel } from "@orthoblock/muscles";
import { type Direction, type PanelForm, type PanelQ, reflectorsOf } from "./form.js";

/** MN or MᴴN. N is as wide as the trailing matrix, so the back end's kernels do it. */
function product(space: Space, M: Small, N: Small, direction: Direction): Small {
  const left = direction === "apply" ? M.adjoint() : M;
  return space.withLocal(
    N.rows,
    (local) => local.reduce(inner(loadBlock(local, left), loadBlock(local, N)))[0],
  );
}

/** The panels' bases side by side, each with zeros above its diagonal block. */
function basisOf(tail: Space, group: readonly PanelQ[]): Block {
  const { start, firstRow } = group[0].panel;
  const Y = tail.allocate(group[group.length - 1].panel.end - start);
  tail.clear(Y);
  for (const { panel, reflectors } of group) {
    const columns = Y.slice(panel.start - start, panel.end - start);
    tail.setRows(columns, panel.firstRow - firstRow, reflectors[0].Y);
  }
  return Y;
}

/** The kernel for that basis, from G = YᴴY. */
function kernelOf(group: readonly PanelQ[], G: Small): Small {
  return group
    .map(({ reflectors }) => reflectors[0].T)
    .reduce((T, next) => productKernel(T, next, G.part(0, T.cols, T.cols, next.cols)));
}

/** A panel's signs act on its diagonal block, which one rank has and no later panel touches. */
function applySigns(tail: Space, B: Block, group: readonly PanelQ[], direction: Direction): void {
  for (const { panel, reflectors } of group.filter(({ panel }) => panel.place === 0)) {
    const from = panel.firstRow - group[0].panel.firstRow;
    const [rows] = tail.reduce(rowsOf(B, from, from + panel.width));
    tail.setRows(B, from, product(tail, reflectors[0].S, rows, direction));
  }
}

/**
 * Lines 3 to 5 of Algorithm 15 of Ballard et al., and for several panels lines 4 to 10 of Algorithm
 * 23. Each grid column forms the joint kernel by itself, and YᴴY travels with YᴴB: one reduction.
 */
function update(tail: Space, B: Block, group: readonly PanelQ[], direction: Direction): void {
  const column = group[0].panel.spread(tail);
  const Y = basisOf(tail, group);
  if (direction === "apply") applySigns(tail, B, group, direction);
  const overlaps = group.length > 1 ? [gram(column.lift(Y))] : [];
  const [W, G] = column.reduce(inner(column.lift(Y), column.lift(B)), ...overlaps);
  tail.subtractProduct(B, Y, product(tail, kernelOf(group, G), W, direction)); // B ← B − YTYᴴB
  if (direction === "applyAdjoint") applySigns(tail, B, group, direction);
}

export function basisForm(factorImplicit: ImplicitFactor<BasisKernel>): PanelForm {
  return {
    factor(tail, X, panel) {
      const column = panel.spread(tail);
      const { Q, R, accepted } = factorImplicit(column, column.lift(X));
      return { R, accepted, reflectors: [reflectorsOf(tail, X, Q)] };
    },
    heights: ({ heights, place }) => [heights[place]],
    update,
  };
}
