// Small matrices laid out as the dense routines may meet them, amid NaN that they must not touch.
import { partsOf, Small } from "@orthoblock/core";
import { expect } from "vitest";
import type { View } from "../src/dense/view.js";

export const LAYOUTS = ["columns", "rows", "planes", "spaced", "adjoint", "conjugate"] as const;
export type Layout = (typeof LAYOUTS)[number];

function stepsOf(layout: Layout, { rows, cols, arithmetic }: Small) {
  const parts = partsOf(arithmetic.field);
  const imaginary = parts - 1;
  if (layout === "rows" || layout === "adjoint")
    return { down: parts * (cols + 2), across: parts, imaginary };
  if (layout === "planes")
    return { down: 1, across: parts * (rows + 1), imaginary: imaginary * (rows + 1) };
  const down = layout === "spaced" ? 3 : parts;
  return { down, across: down * (rows + 3), imaginary };
}

/** Visits the place of each real number of a view, in the order of a small matrix's words. */
function eachPlace(view: View, visit: (place: number, word: number, sign: number) => void) {
  let word = 0;
  for (let j = 0; j < view.cols; j++) {
    for (let i = 0; i < view.rows; i++) {
      const place = view.offset + i * view.down + j * view.across;
      visit(place, word++, 1);
      if (view.imaginary) visit(place + view.imaginary, word++, view.conjugate ? -1 : 1);
    }
  }
}

/** The array ends with the last entry, so that the sanitizer sees any access beyond it. */
export function laidOut(M: Small, layout: Layout): View {
  const { rows, cols, arithmetic } = M;
  const [offset, steps] = [3, stepsOf(layout, M)];
  const last = (rows - 1) * steps.down + (cols - 1) * steps.across + steps.imaginary;
  const Entries = arithmetic.unitRoundoff > 1e-10 ? Float32Array : Float64Array;
  const data = new Entries(offset + (rows * cols > 0 ? last + 1 : 0)).fill(Number.NaN);
  const conjugate = layout === "adjoint" || layout === "conjugate";
  const view = { data, offset, rows, cols, ...steps, conjugate };
  eachPlace(view, (place, word, sign) => {
    data[place] = sign * M.data[word];
  });
  return view;
}

/** The entries of a view from `laidOut`, whose gaps must be as they were. */
export function readBack(view: View, { arithmetic }: Small): Small {
  const [M, gaps] = [new Small(arithmetic, view.rows, view.cols), view.data.slice()];
  eachPlace(view, (place, word, sign) => {
    M.data[word] = sign * view.data[place];
    gaps[place] = Number.NaN;
  });
  let written = 0;
  for (let k = 0; k < gaps.length; k++) if (!Number.isNaN(gaps[k])) written++;
  expect(written).toBe(0);
  return M;
}

/** The entries that `keeps` names, and `other` in place of the rest. */
export function masked(M: Small, keeps: (i: number, j: number) => boolean, other = 0): Small {
  const [N, { words }] = [M.copy(), M.arithmetic];
  for (let k = 0; k < M.rows * M.cols; k++) {
    if (keeps(k % M.rows, Math.floor(k / M.rows))) continue;
    for (let word = 0; word < words; word++) N.data[k * words + word] = other;
  }
  return N;
}
