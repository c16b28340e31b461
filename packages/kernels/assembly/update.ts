// Updates of columns of T by columns of S, which is T or narrower. Strides are in bytes, and lengths
// in bytes of T.
import { clear, copy } from "./columns";
import { beat } from "./heartbeat";
import { Size } from "./layout";
import { loadAs, loadEntry, multiplySubtract, storeEntry, VECTOR } from "./simd";

/** One vector of `down` columns of Y, at `y` and `y1`, less `across` columns of X times C. */
function updateVector<S, T>(
  across: i32,
  down: i32,
  x0: usize,
  x1: usize,
  x2: usize,
  x3: usize,
  y0: usize,
  y1: usize,
  c00: v128,
  c10: v128,
  c20: v128,
  c30: v128,
  c01: v128,
  c11: v128,
  c21: v128,
  c31: v128,
): void {
  const a0 = loadAs<S, T>(x0);
  let b0 = multiplySubtract<T>(a0, c00, v128.load(y0));
  let b1 = down > 1 ? multiplySubtract<T>(a0, c01, v128.load(y1)) : b0;
  if (across > 1) {
    const a1 = loadAs<S, T>(x1);
    b0 = multiplySubtract<T>(a1, c10, b0);
    if (down > 1) b1 = multiplySubtract<T>(a1, c11, b1);
  }
  if (across > 2) {
    const a2 = loadAs<S, T>(x2);
    b0 = multiplySubtract<T>(a2, c20, b0);
    if (down > 1) b1 = multiplySubtract<T>(a2, c21, b1);
  }
  if (across > 3) {
    const a3 = loadAs<S, T>(x3);
    b0 = multiplySubtract<T>(a3, c30, b0);
    if (down > 1) b1 = multiplySubtract<T>(a3, c31, b1);
  }
  v128.store(y0, b0);
  if (down > 1) v128.store(y1, b1);
}

/**
 * The register block: `across` columns of X update `down` columns of Y, with the coefficients in
 * registers. It is always inlined with both constant, which leaves no branch.
 */
function updateBlock<S, T>(
  across: i32,
  down: i32,
  x: usize,
  xStride: usize,
  y: usize,
  yStride: usize,
  length: usize,
  c: usize,
  cStride: usize,
): void {
  const size = sizeof<T>();
  const shift = alignof<T>() - alignof<S>();
  const c00 = v128.load_splat<T>(c);
  const c10 = across > 1 ? v128.load_splat<T>(c + size) : c00;
  const c20 = across > 2 ? v128.load_splat<T>(c + 2 * size) : c00;
  const c30 = across > 3 ? v128.load_splat<T>(c + 3 * size) : c00;
  const c01 = down > 1 ? v128.load_splat<T>(c + cStride) : c00;
  const c11 = down > 1 && across > 1 ? v128.load_splat<T>(c + cStride + size) : c00;
  const c21 = down > 1 && across > 2 ? v128.load_splat<T>(c + cStride + 2 * size) : c00;
  const c31 = down > 1 && across > 3 ? v128.load_splat<T>(c + cStride + 3 * size) : c00;
  const step: usize = (Size.Vector * sizeof<S>()) / sizeof<T>();
  const whole = length & ~(4 * VECTOR - 1);
  for (let i: usize = 0; i < whole; i += 4 * VECTOR) {
    const x0 = x + (i >> shift);
    const x1 = x0 + xStride;
    const x2 = x1 + xStride;
    const x3 = x2 + xStride;
    const y0 = y + i;
    const y1 = y0 + yStride;
    // biome-ignore format: the four calls differ only in their offsets.
    inline.always(updateVector<S, T>(across, down, x0, x1, x2, x3, y0, y1, c00, c10, c20, c30, c01, c11, c21, c31));
    // biome-ignore format: the four calls differ only in their offsets.
    inline.always(updateVector<S, T>(across, down, x0 + step, x1 + step, x2 + step, x3 + step, y0 + 16, y1 + 16, c00, c10, c20, c30, c01, c11, c21, c31));
    // biome-ignore format: the four calls differ only in their offsets.
    inline.always(updateVector<S, T>(across, down, x0 + 2 * step, x1 + 2 * step, x2 + 2 * step, x3 + 2 * step, y0 + 32, y1 + 32, c00, c10, c20, c30, c01, c11, c21, c31));
    // biome-ignore format: the four calls differ only in their offsets.
    inline.always(updateVector<S, T>(across, down, x0 + 3 * step, x1 + 3 * step, x2 + 3 * step, x3 + 3 * step, y0 + 48, y1 + 48, c00, c10, c20, c30, c01, c11, c21, c31));
  }
  if (whole < length)
    updateRest<S, T>(
      x + (whole >> shift),
      xStride,
      across,
      y + whole,
      yStride,
      down,
      length - whole,
      c,
      cStride,
    );
}

/** Y ← Y − X·C on the few rows after the last whole cache line. */
function updateRest<S, T>(
  x: usize,
  xStride: usize,
  xCols: usize,
  y: usize,
  yStride: usize,
  yCols: usize,
  length: usize,
  c: usize,
  cStride: usize,
): void {
  const shift = alignof<T>() - alignof<S>();
  const whole = length & ~(VECTOR - 1);
  for (let i: usize = 0; i < length; i += i < whole ? VECTOR : sizeof<T>()) {
    for (let b: usize = 0; b < yCols; b++) {
      const target = y + b * yStride + i;
      let entries = i < whole ? v128.load(target) : loadEntry<T, T>(target);
      for (let a: usize = 0; a < xCols; a++) {
        const source = x + a * xStride + (i >> shift);
        const left = i < whole ? loadAs<S, T>(source) : loadEntry<S, T>(source);
        entries = multiplySubtract<T>(
          left,
          v128.load_splat<T>(c + b * cStride + a * sizeof<T>()),
          entries,
        );
      }
      if (i < whole) v128.store(target, entries);
      else storeEntry<T>(target, entries);
    }
  }
}

/** Y ← Y − X·C */
export function subtractProduct<S, T>(
  x: usize,
  xStride: usize,
  xCols: usize,
  y: usize,
  yStride: usize,
  yCols: usize,
  length: usize,
  c: usize,
  cStride: usize,
): void {
  // Four columns of X stay in the cache while those of Y pass by.
  for (let i: usize = 0; i < xCols; i += 4) {
    const across = min<usize>(xCols - i, 4);
    const a = x + i * xStride;
    for (let j: usize = 0; j < yCols; j += 2) {
      const b = y + j * yStride;
      const part = c + j * cStride + i * sizeof<T>();
      if (j + 1 < yCols && across === 4)
        inline.always(updateBlock<S, T>(4, 2, a, xStride, b, yStride, length, part, cStride));
      else if (j + 1 < yCols && across === 3)
        inline.always(updateBlock<S, T>(3, 2, a, xStride, b, yStride, length, part, cStride));
      else if (j + 1 < yCols && across === 2)
        inline.always(updateBlock<S, T>(2, 2, a, xStride, b, yStride, length, part, cStride));
      else if (j + 1 < yCols)
        inline.always(updateBlock<S, T>(1, 2, a, xStride, b, yStride, length, part, cStride));
      else if (across === 4)
        inline.always(updateBlock<S, T>(4, 1, a, xStride, b, yStride, length, part, cStride));
      else if (across === 3)
        inline.always(updateBlock<S, T>(3, 1, a, xStride, b, yStride, length, part, cStride));
      else if (across === 2)
        inline.always(updateBlock<S, T>(2, 1, a, xStride, b, yStride, length, part, cStride));
      else inline.always(updateBlock<S, T>(1, 1, a, xStride, b, yStride, length, part, cStride));
    }
    beat();
  }
}

/** Y ← −Y(:, 0:inner)·C, through a copy in `scratch`. */
export function multiplyRightNegated<T>(
  y: usize,
  stride: usize,
  cols: usize,
  length: usize,
  c: usize,
  cStride: usize,
  inner: usize,
  scratch: usize,
): void {
  for (let j: usize = 0; j < inner; j++) copy<T>(scratch + j * length, y + j * stride, length);
  for (let j: usize = 0; j < cols; j++) clear<T>(y + j * stride, length);
  subtractProduct<T, T>(scratch, length, inner, y, stride, cols, length, c, cStride);
}
