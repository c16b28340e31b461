import { type Block, rowsOf, type Scalar, Small, type Space } from "@orthoblock/core";

/** Shorter gaps cost less to copy than to skip. */
const LEAST_GAP: number = 256;
const MOST_RANGES: number = 16;

/** Indices into `rows` at which a range starts, and then their number. */
function rangeStarts(rows: Int32Array): number[] {
  const gap = (k: number): number => rows[k] - rows[k - 1];
  const starts: number[] = [];
  for (let k = 1; k < rows.length; k++) if (gap(k) > LEAST_GAP) starts.push(k);
  const widest = starts.sort((a, b) => gap(b) - gap(a)).slice(0, MOST_RANGES - 1);
  return rows.length === 0 ? [0] : [0, ...widest.sort((a, b) => a - b), rows.length];
}

/** Copies row `rows[k] - shift` of `M` to row k of `into`, for k from `from` to `to - 1`. */
export function pickRows(
  into: Small,
  M: Small,
  rows: Int32Array,
  shift: number = 0,
  from: number = 0,
  to: number = rows.length,
): Small {
  const { words } = M.arithmetic;
  const [target, source] = [into.data, M.data];
  for (let j = 0; j < M.cols; j++) {
    for (let k = from; k < to; k++) {
      const at = (k + j * into.rows) * words;
      const origin = (rows[k] - shift + j * M.rows) * words;
      for (let w = 0; w < words; w++) target[at + w] = source[origin + w];
    }
  }
  return into;
}

/** Scattered rows of a local space, which are read and changed through a few ranges that cover them. */
export class RowSet {
  private readonly starts: readonly number[];

  /** @param rows - Rising. */
  constructor(
    private readonly space: Space,
    readonly rows: Int32Array,
  ) {
    this.starts = rangeStarts(rows);
  }

  read(X: Block): Small {
    const { rows, starts } = this;
    const ranges = this.ranges(X);
    if (ranges.length === 1 && ranges[0].rows === rows.length) return ranges[0];
    const M = new Small(X.arithmetic, rows.length, X.cols);
    for (const [r, range] of ranges.entries()) {
      pickRows(M, range, rows, rows[starts[r]], starts[r], starts[r + 1]);
    }
    return M;
  }

  /** Adds factor·M to these rows of Y. */
  add(Y: Block, M: Small, factor: Scalar): void {
    const { rows, starts } = this;
    for (const [r, range] of this.ranges(Y).entries()) {
      const top = rows[starts[r]];
      for (let k = starts[r], end = k; k < starts[r + 1]; k = end) {
        while (end < starts[r + 1] && rows[end] - rows[k] === end - k) end++;
        for (let j = 0; j < Y.cols; j++) {
          Y.arithmetic.axpy(
            end - k,
            factor,
            M.data,
            k + j * M.rows,
            range.data,
            rows[k] - top + j * range.rows,
          );
        }
      }
      this.space.setRows(Y, top, range);
    }
  }

  private ranges(X: Block): Small[] {
    const { rows, starts } = this;
    const asks = starts.slice(1).map((end, r) => rowsOf(X, rows[starts[r]], rows[end - 1] + 1));
    return asks.length > 0 ? this.space.reduce(...asks) : [];
  }
}
