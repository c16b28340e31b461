// Updates of columns of T by columns of S, which is T or narrower. Strides are in bytes, and lengths
// in bytes of T.
import { clear, copy } from "./columns";
import { beat } from "./heartbeat";
import { loadAs, loadEntry, multiplySubtract, storeEntry, VECTOR } from "./simd";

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
  const c30 = across > 2 ? v128.load_splat<T>(c + 3 * size) : c00;
  const c01 = down > 1 ? v128.load_splat<T>(c + cStride) : c00;
  const c11 = down > 1 && across > 1 ? v128.load_splat<T>(c + cStride + size) : c00;
  const c21 = down > 1 && across > 2 ? v128.load_splat<T>(c + cStride + 2 * size) : c00;
  const c31 = down > 1 && across > 2 ? v128.load_splat<T>(c + cStride + 3 * size) : c00;
  const x1 = x + xStride;
  const x2 = x1 + xStride;
  const x3 = x2 + xStride;
  const y1 = y + yStride;
  const whole = length & ~(VECTOR - 1);
  for (let i: usize = 0; i < whole; i += VECTOR) {
    const k = i >> shift;
    const a0 = loadAs<S, T>(x + k);
    let b0 = multiplySubtract<T>(a0, c00, v128.load(y + i));
    let b1 = down > 1 ? multiplySubtract<T>(a0, c01, v128.load(y1 + i)) : b0;
    if (across > 1) {
      const a1 = loadAs<S, T>(x1 + k);
      b0 = multiplySubtract<T>(a1, c10, b0);
      if (down > 1) b1 = multiplySubtract<T>(a1, c11, b1);
    }
    if (across > 2) {
      const a2 = loadAs<S, T>(x2 + k);
      const a3 = loadAs<S, T>(x3 + k);
      b0 = multiplySubtract<T>(a3, c30, multiplySubtract<T>(a2, c20, b0));
      if (down > 1) b1 = multiplySubtract<T>(a3, c31, multiplySubtract<T>(a2, c21, b1));
    }
    v128.store(y + i, b0);
    if (down > 1) v128.store(y1 + i, b1);
  }
  for (let i = whole; i < length; i += size) {
    for (let b = 0; b < down; b++) {
      let entry = loadEntry<T, T>(y + b * yStride + i);
      for (let a = 0; a < across; a++) {
        const coefficient = loadEntry<T, T>(c + b * cStride + a * size);
        entry = multiplySubtract<T>(
          loadEntry<S, T>(x + a * xStride + (i >> shift)),
          coefficient,
          entry,
        );
      }
      storeEntry<T>(y + b * yStride + i, entry);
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
  // Two columns of Y stay in the first-level cache while those of X pass by.
  for (let j: usize = 0; j < yCols; j += 2) {
    const b = y + j * yStride;
    for (let i: usize = 0; i < xCols; ) {
      const across: usize = xCols - i >= 4 ? 4 : min<usize>(xCols - i, 2);
      const a = x + i * xStride;
      const part = c + j * cStride + i * sizeof<T>();
      if (j + 1 < yCols) {
        if (across === 4)
          inline.always(updateBlock<S, T>(4, 2, a, xStride, b, yStride, length, part, cStride));
        else if (across === 2)
          inline.always(updateBlock<S, T>(2, 2, a, xStride, b, yStride, length, part, cStride));
        else inline.always(updateBlock<S, T>(1, 2, a, xStride, b, yStride, length, part, cStride));
      } else if (across === 4)
        inline.always(updateBlock<S, T>(4, 1, a, xStride, b, 0, length, part, 0));
      else if (across === 2)
        inline.always(updateBlock<S, T>(2, 1, a, xStride, b, 0, length, part, 0));
      else inline.always(updateBlock<S, T>(1, 1, a, 0, b, 0, length, part, 0));
      i += across;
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
