import type { Matrix } from "@orthoblock/core";
import { forEachNonzero } from "./structure.js";

const MOST_CELLS: number = 32;

/** Two characters make a cell about square. */
const SHADES: readonly string[] = ["  ", "░░", "▒▒", "▓▓", "██"];

/** Lines that draw where the nonzeros are. A cell is a block of entries, darker the more it holds. */
export function drawPattern(A: Matrix): string[] {
  const { rows, cols } = A;
  if (rows === 0 || cols === 0) return [];
  // Blocks are square, unless that would squeeze a narrow matrix into a line.
  const side = Math.ceil(Math.max(rows, cols) / MOST_CELLS);
  const [height, width] = [rows, cols].map((size) => Math.min(side, Math.ceil(size / 8)));
  const [down, across] = [Math.ceil(rows / height), Math.ceil(cols / width)];
  const counts = new Float64Array(down * across);
  forEachNonzero(A, (i, j) => counts[Math.floor(i / height) * across + Math.floor(j / width)]++);
  const densities = counts.map((count, k) => {
    const [i, j] = [Math.floor(k / across) * height, (k % across) * width];
    return count / (Math.min(height, rows - i) * Math.min(width, cols - j));
  });
  const densest = Math.max(...densities, Number.MIN_VALUE);
  const cells = Array.from(
    densities,
    (each) => SHADES[Math.ceil((each / densest) * (SHADES.length - 1))],
  );
  const edge = "─".repeat(2 * across);
  const lines = Array.from(
    { length: down },
    (_, i) => `│${cells.slice(i * across, (i + 1) * across).join("")}│`,
  );
  const scale = height * width > 1 ? [`a cell is ${height}×${width} entries`] : [];
  return [`┌${edge}┐`, ...lines, `└${edge}┘`, ...scale];
}
