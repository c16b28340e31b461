import { type Block, Small, svd } from "@orthoblock/core";
import { tsqr } from "@orthoblock/muscles";
import { bcgsIro } from "@orthoblock/skeletons";
import { Arnoldi } from "../arnoldi/arnoldi.js";
import { noiseIn } from "../arnoldi/least-squares.js";
import type { Search } from "./search.js";

/** The directions in which the image of a block leaves the basis by more than rounding. */
interface Remainder {
  /** The columns of H up to the end of that block. */
  readonly cols: number;
  /** The subdiagonal block is directions·weights, and the directions are orthonormal. */
  readonly directions: Small;
  readonly weights: Small;
}

/** The remainder of the block of `Hbar` that ends before column `cols`, if it has lost rank. */
function deficiency(
  search: Search,
  Hbar: Small,
  cols: number,
  width: number,
): Remainder | undefined {
  const { arithmetic } = Hbar;
  const S = Hbar.part(cols, cols - width, width, width);
  const size = Math.max(search.norm, Hbar.resized(Hbar.rows, cols).norm() / Math.sqrt(cols));
  const { values, V } = svd(S);
  const rank = values.filter((value) => arithmetic.real(value) > noiseIn(arithmetic) * size).length;
  if (rank === width || !S.isFinite()) return undefined;
  const images = S.times(V);
  const directions = Small.of(arithmetic, width, rank, (i, j) =>
    arithmetic.divide(images.get(i, j), values[j]),
  );
  const weights = Small.of(arithmetic, rank, width, (i, j) =>
    arithmetic.multiply(values[i], arithmetic.conjugate(V.get(j, i))),
  );
  return { cols, directions, weights };
}

/**
 * H of A·V = V·H, from the leading `width` columns of `V`, until it is full or its span is invariant.
 * What rounding leaves of a lost direction may lie in the span, so a random vector takes its place.
 */
export function blockArnoldi(search: Search, V: Block, width: number): Small {
  const { space, settings } = search;
  const { skeleton = bcgsIro, muscle = tsqr } = settings;
  for (let known: Small | undefined; ; ) {
    const arnoldi = new Arnoldi(space, search.A, V, { skeleton, muscle }, { width, known });
    const matrix = (): Small => arnoldi.matrix().in(space.arithmetic);
    let lost: Remainder | undefined;
    for (let cols = (known?.cols ?? 0) + width; !(lost || arnoldi.ended); ) {
      arnoldi.step();
      for (; !lost && cols <= arnoldi.H.length; cols += width) {
        lost = deficiency(search, matrix(), cols, width);
      }
    }
    arnoldi.close();
    if (!lost) return matrix();

    const { cols, directions, weights } = lost;
    known = matrix()
      .resized(cols, cols)
      .resized(cols + width, cols)
      .place(cols, cols - width, weights);
    const room = V.cols - cols - width;
    if (weights.rows === 0 || room === 0 || room > search.iterationsLeft) return known;
    search.rotate(V.slice(cols), directions);
    search.randomize(V.slice(cols + weights.rows, cols + width));
  }
}
