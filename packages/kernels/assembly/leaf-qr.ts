// Householder QR of one leaf of rows. Reflectors are applied a panel at a time, so that nearly all
// the work falls to the register blocks. Lengths and strides are in bytes.
import { clear, copy, scale } from "./columns";
import { gram, inner } from "./inner";
import { Size } from "./layout";
import { norm, powerOfTwo } from "./norm";
import { get, put } from "./simd";
import { subtractProduct } from "./update";

const PANEL: usize = Size.Panel;
/** Room for a panel's products with two columns, as float64 and again as entries. */
const WORK_BYTES: usize = 2 * (2 * PANEL * 8);

/**
 * Turns x into the vector v of the reflector I − τvvᵀ, stores τ, and returns the multiple of e₁ that
 * x is reflected to.
 */
function makeReflector<T>(x: usize, length: usize, tau: usize, work: usize): f64 {
  const size = norm<T>(x, length, work);
  const reach: i64 = sizeof<T>() === 8 ? 600 : 60;
  let scaledSize = size;
  if (size !== 0 && (size < powerOfTwo(-reach) || size > powerOfTwo(reach))) {
    scale<T>(x, length, powerOfTwo(size < 1 ? reach : -reach));
    scaledSize = norm<T>(x, length, work);
  }
  const first = get<T>(x);
  const sign: f64 = first < 0 ? -1 : 1;
  store<f64>(tau, size === 0 ? 2 : 1 + abs<f64>(first) / scaledSize);
  if (size !== 0) scale<T>(x, length, 1 / (first + sign * scaledSize));
  put<T>(x, 1);
  return -sign * size;
}

/**
 * Applies `count` reflectors to the columns of Y, first to last or last to first. Their Gram matrix
 * tells how each changes the products that the later ones see.
 */
function reflect<T>(
  v: usize,
  vStride: usize,
  count: usize,
  taus: usize,
  overlaps: usize,
  backwards: bool,
  y: usize,
  yStride: usize,
  cols: usize,
  length: usize,
  work: usize,
): void {
  const size = sizeof<T>();
  const weights = work + WORK_BYTES / 2;
  for (let j: usize = 0; j < cols; j += 2) {
    const pair = min<usize>(cols - j, 2);
    const target = y + j * yStride;
    clear<f64>(work, WORK_BYTES / 2);
    inner<T>(v, vStride, count, target, yStride, pair, length, work, PANEL * 8);
    for (let c: usize = 0; c < pair; c++) {
      for (let step: usize = 0; step < count; step++) {
        const k = backwards ? count - 1 - step : step;
        let product = load<f64>(work + (c * PANEL + k) * 8);
        for (let earlier: usize = 0; earlier < step; earlier++) {
          const l = backwards ? count - 1 - earlier : earlier;
          const overlap = load<f64>(overlaps + (max<usize>(k, l) * count + min<usize>(k, l)) * 8);
          product -= overlap * get<T>(weights + (c * PANEL + l) * size);
        }
        put<T>(weights + (c * PANEL + k) * size, load<f64>(taus + k * 8) * product);
      }
    }
    subtractProduct<T>(v, vStride, count, target, yStride, pair, length, weights, PANEL * size);
  }
}

/** Moves `length` bytes and leaves zeros behind. */
function move<T>(to: usize, from: usize, length: usize): void {
  copy<T>(to, from, length);
  clear<T>(from, length);
}

/**
 * Overwrites A with its thin Q and fills R, whose diagonal is not negative.
 *
 * @param scratch - 128 + 40·(cols + 4) bytes, and room for a panel of columns.
 */
export function factorLeaf<T>(
  a: usize,
  stride: usize,
  rows: usize,
  cols: usize,
  r: usize,
  rStride: usize,
  scratch: usize,
): void {
  const size = sizeof<T>();
  const steps = min<usize>(rows, cols);
  const taus = scratch + WORK_BYTES;
  const grams = taus + (cols + PANEL) * 8;
  const panelCopy = grams + (cols + PANEL) * PANEL * 8;
  for (let j: usize = 0; j < cols; j++) clear<T>(r + j * rStride, steps * size);

  for (let first: usize = 0; first < steps; first += PANEL) {
    const count = min<usize>(steps - first, PANEL);
    for (let j = first; j < first + count; j++) {
      const v = a + j * stride + j * size;
      const length = (rows - j) * size;
      const tau = taus + j * 8;
      move<T>(r + j * rStride, a + j * stride, j * size);
      put<T>(r + j * rStride + j * size, makeReflector<T>(v, length, tau, scratch));
      reflect<T>(
        v,
        0,
        1,
        tau,
        0,
        false,
        v + stride,
        stride,
        first + count - j - 1,
        length,
        scratch,
      );
    }
    const panel = a + first * stride + first * size;
    const length = (rows - first) * size;
    const overlaps = grams + first * PANEL * 8;
    clear<f64>(overlaps, PANEL * PANEL * 8);
    gram<T>(panel, stride, count, length, overlaps);
    const rest = panel + count * stride;
    reflect<T>(
      panel,
      stride,
      count,
      taus + first * 8,
      overlaps,
      false,
      rest,
      stride,
      cols - first - count,
      length,
      scratch,
    );
  }
  for (let j = steps; j < cols; j++) move<T>(r + j * rStride, a + j * stride, steps * size);

  for (let end = steps; end > 0; ) {
    const first = ((end - 1) / PANEL) * PANEL;
    const panel = a + first * stride + first * size;
    const length = (rows - first) * size;
    for (let j = first; j < end; j++) {
      move<T>(panelCopy + (j - first) * length, panel + (j - first) * stride, length);
      const diagonal = r + j * rStride + j * size;
      const sign = copysign<f64>(1, get<T>(diagonal));
      put<T>(a + j * stride + j * size, sign);
      for (let at = diagonal; at < r + cols * rStride; at += rStride) put<T>(at, sign * get<T>(at));
    }
    const overlaps = grams + first * PANEL * 8;
    reflect<T>(
      panelCopy,
      length,
      end - first,
      taus + first * 8,
      overlaps,
      true,
      panel,
      stride,
      steps - first,
      length,
      scratch,
    );
    end = first;
  }
}
