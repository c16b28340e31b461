// ΘX in the most direct way that does not store Θ, in any arithmetic.
import { float64 } from "../arithmetic/float64.js";
import { Small } from "../small/small.js";
import type { RandomSketch } from "./sketch.js";
import {
  type DenseColumn,
  gaussianColumn,
  hadamardRows,
  hadamardSigns,
  rademacherColumn,
  sketchScale,
  sparseColumn,
} from "./sketch-entries.js";

/** Columns of Θ that exist at a time. */
const TILE: number = 256;

function dense(size: number, column: DenseColumn, X: Small, firstRow: number): Small {
  const { arithmetic, cols } = X;
  const values = new Float64Array(size);
  let sums = new Small(arithmetic, size, cols);
  const transposed = new Small(float64, Math.min(TILE, X.rows), size);
  for (let top = 0; top < X.rows; top += TILE) {
    // Rows of the tile past the end of X meet zeros.
    for (let i = 0; i < Math.min(TILE, X.rows - top); i++) {
      column(firstRow + top + i, values);
      for (let k = 0; k < size; k++) transposed.data[i + k * transposed.rows] = values[k];
    }
    sums = sums.plus(transposed.in(arithmetic).adjointTimes(X.part(top, 0, transposed.rows, cols)));
  }
  return sums;
}

function sparse(sketch: RandomSketch & { kind: "sparseSign" }, X: Small, firstRow: number): Small {
  const { arithmetic, cols } = X;
  const signs = [arithmetic.one, arithmetic.from(-1)];
  const [column, slots] = [sparseColumn(sketch), new Uint32Array(sketch.nonzeros)];
  // In the adjoints a row is contiguous.
  const sums = new Small(arithmetic, cols, sketch.size);
  for (let top = 0; top < X.rows; top += TILE) {
    const tile = X.part(top, 0, Math.min(TILE, X.rows - top), cols).adjoint();
    for (let i = 0; i < tile.cols; i++) {
      column(firstRow + top + i, slots);
      for (const slot of slots) {
        arithmetic.axpy(cols, signs[slot & 1], tile.data, i * cols, sums.data, (slot >>> 1) * cols);
      }
    }
  }
  return sums.adjoint();
}

/** The fast Walsh-Hadamard transform of each column, in place. */
function transform(M: Small): void {
  const { add, subtract } = M.arithmetic;
  for (let j = 0; j < M.cols; j++) {
    for (let half = 1; half < M.rows; half *= 2) {
      for (let i = 0; i < M.rows; i = (i + half + 1) & ~half) {
        const [upper, lower] = [M.get(i, j), M.get(i + half, j)];
        M.set(i, j, add(upper, lower));
        M.set(i + half, j, subtract(upper, lower));
      }
    }
  }
}

function oddBits(word: number): boolean {
  let odd = false;
  for (let rest = word; rest !== 0; rest &= rest - 1) odd = !odd;
  return odd;
}

/** H is a Kronecker product, so transforms as short as the sketch suffice: O(n log d) a column. */
function hadamard(sketch: RandomSketch & { kind: "hadamard" }, X: Small, firstRow: number): Small {
  const { arithmetic, cols } = X;
  const { size, order } = sketch;
  const { add, subtract, negate } = arithmetic;
  const [kept, signs] = [hadamardRows(sketch), hadamardSigns(sketch)];
  const length = 2 ** Math.ceil(Math.log2(size));
  const end = firstRow + X.rows;
  const sums = new Small(arithmetic, size, cols);
  for (let top = firstRow - (firstRow % length); top < end; top += length) {
    const piece = new Small(arithmetic, length, cols);
    for (let i = Math.max(top, firstRow); i < Math.min(top + length, end); i++) {
      const flipped = signs.ofColumn(i) < 0;
      for (let j = 0; j < cols; j++) {
        const x = X.get(i - firstRow, j);
        piece.set(i - top, j, flipped ? negate(x) : x);
      }
    }
    transform(piece);
    for (const [k, row] of kept.entries()) {
      const flipped = oddBits(row & (top % order)) !== signs.ofRow(Math.floor(top / order), k) < 0;
      for (let j = 0; j < cols; j++) {
        sums.set(k, j, (flipped ? subtract : add)(sums.get(k, j), piece.get(row % length, j)));
      }
    }
  }
  return sums;
}

function unscaled(sketch: RandomSketch, X: Small, firstRow: number): Small {
  switch (sketch.kind) {
    case "gaussian":
      return dense(sketch.size, gaussianColumn(sketch), X, firstRow);
    case "rademacher":
      return dense(sketch.size, rademacherColumn(sketch), X, firstRow);
    case "sparseSign":
      return sparse(sketch, X, firstRow);
    case "hadamard":
      return hadamard(sketch, X, firstRow);
  }
}

/** What the rows `X`, of which the first is the global row `firstRow`, add to a sketch. @internal */
export function sketchPlainly(sketch: RandomSketch, X: Small, firstRow: number): Small {
  return unscaled(sketch, X, firstRow).scaled(X.arithmetic.from(sketchScale(sketch)));
}
