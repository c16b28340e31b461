import { checkCounts } from "../checks.js";
import { evenly } from "../spacing.js";
import { type Dense, tabulate } from "./dense.js";

/** The leading columns of the Hilbert matrix, 1/(i + j − 1). */
export function hilbert(rows: number, cols: number = rows): Dense {
  return tabulate(rows, cols, (i, j) => 1 / (i + j + 1));
}

/** Balabanov and Grigori's sin(10(μ + x))/(cos(100(μ − x)) + 1.1), x by row and μ by column in [0, 1]. */
export function wave(rows: number, cols: number): Dense {
  const [x, mu] = [evenly(0, 1, rows), evenly(0, 1, cols)];
  return tabulate(
    rows,
    cols,
    (i, j) => Math.sin(10 * (mu(j) + x(i))) / (Math.cos(100 * (mu(j) - x(i))) + 1.1),
  );
}

/** Fox and Goodwin's integral equation by the midpoint rule: √(t_i² + t_j²)/n. */
export function foxgood(size: number): Dense {
  checkCounts({ size });
  const t = (i: number): number => (i + 0.5) / size;
  return tabulate(size, size, (i, j) => Math.sqrt(t(i) ** 2 + t(j) ** 2) / size);
}
