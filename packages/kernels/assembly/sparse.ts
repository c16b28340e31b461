// Substitutions, and products with complex matrices. These are lists of runs: see `Sparse`.
import { beat } from "./heartbeat";
import { Size, Sparse } from "./layout";
import { loadEntry, multiplyAdd, word } from "./simd";

/** Bytes before a run's distances. */
const RUN_HEAD: usize = 8;

function firstRun(matrix: usize, row: usize): usize {
  return word(matrix, Sparse.Segments + 2 * (row / Size.Segment));
}

function firstValue(matrix: usize, row: usize): usize {
  return word(matrix, Sparse.Segments + 2 * (row / Size.Segment) + 1);
}

/**
 * y ← T⁻¹x for a triangle; y may be x. Each row waits for the one before it, so that row's result
 * is used last, and from a register.
 */
export function sparseSolve<T extends number>(
  matrix: usize,
  x: usize,
  y: usize,
  rows: usize,
): void {
  const size = sizeof<T>();
  const upper = word(matrix, Sparse.Upper) !== 0;
  const hasDiagonal = word(matrix, Sparse.HasDiagonal) !== 0;
  const step: usize = upper ? 0 - size : size;
  let run = firstRun(matrix, 0);
  let values = firstValue(matrix, 0);
  let previous = 0 as T;
  let i: usize = upper ? (rows - 1) * size : 0;
  for (const end = i + rows * step; i !== end; ) {
    const last = i + word(run, 0) * step;
    const distances = run + RUN_HEAD;
    run = distances + 4 * word(run, 1);
    const chained = run > distances && word(run - 4, 0) + step === 0;
    const others = chained ? run - 4 : run;
    for (; i !== last; i += step) {
      let entry = load<T>(x + i);
      for (let at = distances; at < others; at += 4) {
        entry = (entry - load<T>(values) * load<T>(y + i + word(at, 0))) as T;
        values += size;
      }
      if (chained) {
        entry = (entry - load<T>(values) * previous) as T;
        values += size;
      }
      if (hasDiagonal) {
        entry = (entry * load<T>(values)) as T;
        values += size;
      }
      store<T>(y + i, entry);
      previous = entry;
    }
  }
}

/** A complex number from memory, in the first two lanes. */
function loadComplex<T>(at: usize): v128 {
  return sizeof<T>() === 8 ? v128.load(at) : v128.load64_zero(at);
}

/** a + i·b, for two complex numbers. */
function plusTurned<T>(a: v128, b: v128): v128 {
  const minus = v128.neg<T>(b);
  if (sizeof<T>() === 8) return f64x2.add(a, f64x2.shuffle(minus, b, 1, 2));
  return f32x4.add(a, f32x4.shuffle(minus, b, 1, 4, 6, 7));
}

/**
 * Rows `from` to `to - 1` of y ← A·x, or of y ← A⁻¹x if `solves` is set, for a complex A. The
 * imaginary parts of x and y lie a stride after their real parts.
 */
export function complexSparse<T>(
  solves: bool,
  matrix: usize,
  x: usize,
  xStride: usize,
  y: usize,
  yStride: usize,
  from: usize,
  to: usize,
): void {
  const size = sizeof<T>();
  const upper = word(matrix, Sparse.Upper) !== 0;
  const hasDiagonal = word(matrix, Sparse.HasDiagonal) !== 0;
  const known = solves ? y : x;
  const knownStride = solves ? yStride : xStride;
  let run = firstRun(matrix, from);
  let values = firstValue(matrix, from);
  for (let row = from; row < to; ) {
    const last = row + word(run, 0);
    const distances = run + RUN_HEAD;
    run = distances + 4 * word(run, 1);
    for (; row < last; row++) {
      const i = (upper ? to - 1 - row : row) * size;
      let byReal = i32x4.splat(0);
      let byImaginary = byReal;
      for (let at = distances; at < run; at += 4) {
        const a = loadComplex<T>(values);
        const source = known + i + word(at, 0);
        byReal = multiplyAdd<T>(a, v128.load_splat<T>(source), byReal);
        byImaginary = multiplyAdd<T>(a, v128.load_splat<T>(source + knownStride), byImaginary);
        values += 2 * size;
      }
      let entry = inline.always(plusTurned<T>(byReal, byImaginary));
      if (solves) {
        const given = v128.load_lane<T>(x + xStride + i, loadEntry<T, T>(x + i), 1);
        entry = v128.sub<T>(given, entry);
      }
      if (hasDiagonal) {
        byReal = v128.mul<T>(entry, v128.load_splat<T>(values));
        byImaginary = v128.mul<T>(entry, v128.load_splat<T>(values + size));
        entry = inline.always(plusTurned<T>(byReal, byImaginary));
        values += 2 * size;
      }
      v128.store_lane<T>(y + i, entry, 0);
      v128.store_lane<T>(y + yStride + i, entry, 1);
    }
  }
  beat();
}
