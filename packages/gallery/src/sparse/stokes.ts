import type { CsrMatrix } from "@orthoblock/core";
import { checkCounts } from "../checks.js";
import { byRows } from "./by-rows.js";

/**
 * Stokes flow in a square of size² cells with no slip at its walls, on a staggered grid: the symmetric
 * matrix [L G; Gᵀ 0], whose zero block is not stored. The horizontal velocities come first, then the
 * vertical ones, then the pressures. Velocities are in units of the cell's width.
 *
 * @param pinned - 1 leaves out the last pressure. With 0, a constant pressure is a null vector.
 */
export function stokes(size: number, pinned: number = 1): CsrMatrix {
  checkCounts({ size }, 2);
  checkCounts({ pinned }, 0, 1);
  const faces = size * (size - 1);
  const rows = 2 * faces + size ** 2 - pinned;
  const entries = 2 * (5 * faces - 2 * (2 * size - 1)) + 8 * faces - 4 * pinned;
  return byRows(rows, entries, (row, append) => {
    if (row >= 2 * faces) {
      const cell = row - 2 * faces;
      const [i, j] = [cell % size, Math.floor(cell / size)];
      if (i > 0) append(cell - j - 1, 1);
      if (i < size - 1) append(cell - j, -1);
      if (j > 0) append(faces + cell - size, 1);
      if (j < size - 1) append(faces + cell, -1);
      return;
    }
    const isVertical = row >= faces;
    const [width, height] = isVertical ? [size, size - 1] : [size - 1, size];
    const [i, j] = [(row % faces) % width, Math.floor((row % faces) / width)];
    // A wall along the velocity is half a cell away.
    const across = isVertical ? i : j;
    if (j > 0) append(row - width, -1);
    if (i > 0) append(row - 1, -1);
    append(row, across === 0 || across === size - 1 ? 5 : 4);
    if (i < width - 1) append(row + 1, -1);
    if (j < height - 1) append(row + width, -1);
    const behind = 2 * faces + i + size * j;
    const ahead = behind + (isVertical ? size : 1);
    append(behind, -1);
    if (ahead < rows) append(ahead, 1);
  });
}
