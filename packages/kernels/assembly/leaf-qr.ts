// Householder QR of one leaf of rows. Reflectors are applied a panel at a time, so that nearly all
// the work falls to the register blocks. Columns are counted as real ones, of which a complex column
// has two: its planes. Lengths and strides are in bytes.
import { clear, copy, scale, scalePlanes } from "./columns";
import { gram, inner } from "./inner";
import { Size } from "./layout";
import { norm, powerOfTwo } from "./norm";
import { get, put } from "./simd";
import { subtractProduct } from "./update";

const PANEL: usize = Size.Panel;
/** Room for a panel's products with two columns, as float64 and again as entries. */
const WORK_BYTES: usize = 2 * (2 * PANEL * 8);

/**
 * Turns x into the vector v of the reflector I − τvvᴴ, which takes x to sign·‖x‖·e₁. Stores τ and
 * the sign, a float64 for each plane, and returns ‖x‖.
 */
function makeReflector<T>(
  x: usize,
  stride: usize,
  planes: usize,
  length: usize,
  tau: usize,
  sign: usize,
  work: usize,
): f64 {
  const size = norm<T>(x, stride, planes, length, work);
  const reach: i64 = sizeof<T>() === 8 ? 600 : 60;
  let scaledSize = size;
  if (size !== 0 && (size < powerOfTwo(-reach) || size > powerOfTwo(reach))) {
    const factor = powerOfTwo(size < 1 ? reach : -reach);
    for (let p: usize = 0; p < planes; p++) scale<T>(x + p * stride, length, factor);
    scaledSize = norm<T>(x, stride, planes, length, work);
  }
  let re = get<T>(x);
  let im = planes === 2 ? get<T>(x + stride) : 0;
  const larger = max<f64>(abs<f64>(re), abs<f64>(im));
  re = larger === 0 ? 1 : re / larger;
  im = larger === 0 ? 0 : im / larger;
  const modulus = sqrt<f64>(re * re + im * im);
  const first = larger * modulus;
  store<f64>(tau, size === 0 ? 2 : 1 + first / scaledSize);
  store<f64>(sign, -re / modulus);
  const divisor = modulus * (first + scaledSize);
  if (size !== 0) scalePlanes<T>(x, stride, planes, length, re / divisor, -im / divisor);
  put<T>(x, 1);
  if (planes === 2) {
    store<f64>(sign + 8, -im / modulus);
    put<T>(x + stride, 0);
  }
  return size;
}

/** Stores the weight τ·vᴴy of one reflector in real form, given the real products of v and y. */
function putWeight<T>(weights: usize, products: usize, planes: usize, pair: usize, tau: f64): void {
  const size = sizeof<T>();
  const second = products + PANEL * 8;
  if (planes === 1) {
    put<T>(weights, tau * load<f64>(products));
    if (pair === 2) put<T>(weights + PANEL * size, tau * load<f64>(second));
    return;
  }
  const re = tau * (load<f64>(products) + load<f64>(second + 8));
  const im = tau * (load<f64>(second) - load<f64>(products + 8));
  put<T>(weights, re);
  put<T>(weights + size, -im);
  put<T>(weights + PANEL * size, im);
  put<T>(weights + (PANEL + 1) * size, re);
}

/**
 * Applies the reflectors in `count` columns to the columns of Y, first to last or last to first.
 * Their Gram matrix tells how each changes the products that the later ones see.
 */
function reflect<T>(
  v: usize,
  vStride: usize,
  planes: usize,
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
    inner<T, T>(v, vStride, count, target, yStride, pair, length, work, PANEL * 8);
    for (let done: usize = 0; done < count; done += planes) {
      const next = backwards ? count - planes - done : done;
      for (let k = next; k < next + planes; k++) {
        for (let earlier: usize = 0; earlier < done; earlier++) {
          const l = backwards ? count - 1 - earlier : earlier;
          const overlap = load<f64>(overlaps + (max<usize>(k, l) * count + min<usize>(k, l)) * 8);
          for (let c: usize = 0; c < pair; c++) {
            const at = work + (c * PANEL + k) * 8;
            store<f64>(at, load<f64>(at) - overlap * get<T>(weights + (c * PANEL + l) * size));
          }
        }
      }
      putWeight<T>(
        weights + next * size,
        work + next * 8,
        planes,
        pair,
        load<f64>(taus + next * 8),
      );
    }
    subtractProduct<T, T>(v, vStride, count, target, yStride, pair, length, weights, PANEL * size);
  }
}

/** Moves `length` bytes and leaves zeros behind. */
function move<T>(to: usize, from: usize, length: usize): void {
  copy<T>(to, from, length);
  clear<T>(from, length);
}

/**
 * Overwrites A with its thin Q and fills R, whose diagonal is real and not negative.
 *
 * @param scratch - 128 + 48·(cols + 4) bytes, and room for a panel of columns.
 */
export function factorLeaf<T>(
  a: usize,
  stride: usize,
  planes: usize,
  rows: usize,
  cols: usize,
  r: usize,
  rStride: usize,
  scratch: usize,
): void {
  const size = sizeof<T>();
  const steps = min<usize>(rows * planes, cols);
  const taus = scratch + WORK_BYTES;
  const signs = taus + (cols + PANEL) * 8;
  const grams = signs + (cols + PANEL) * 8;
  const panelCopy = grams + (cols + PANEL) * PANEL * 8;
  // Column j meets the diagonal j·down bytes from its top, if it is the first of its planes.
  const down = size / planes;
  for (let j: usize = 0; j < cols; j++) clear<T>(r + j * rStride, steps * down);

  for (let first: usize = 0; first < steps; first += PANEL) {
    const count = min<usize>(steps - first, PANEL);
    for (let j = first; j < first + count; j += planes) {
      const v = a + j * (stride + down);
      const length = rows * size - j * down;
      const tau = taus + j * 8;
      for (let p = j; p < j + planes; p++) move<T>(r + p * rStride, a + p * stride, j * down);
      const pivot = makeReflector<T>(v, stride, planes, length, tau, signs + j * 8, scratch);
      put<T>(r + j * (rStride + down), pivot);
      const later = first + count - j - planes;
      const next = v + planes * stride;
      reflect<T>(v, stride, planes, planes, tau, 0, false, next, stride, later, length, scratch);
    }
    const panel = a + first * (stride + down);
    const length = rows * size - first * down;
    const overlaps = grams + first * PANEL * 8;
    clear<f64>(overlaps, PANEL * PANEL * 8);
    gram<T, T>(panel, stride, count, length, overlaps);
    reflect<T>(
      panel,
      stride,
      planes,
      count,
      taus + first * 8,
      overlaps,
      false,
      panel + count * stride,
      stride,
      cols - first - count,
      length,
      scratch,
    );
  }
  for (let j = steps; j < cols; j++) move<T>(r + j * rStride, a + j * stride, steps * down);

  for (let end = steps; end > 0; ) {
    const first = ((end - 1) / PANEL) * PANEL;
    const panel = a + first * (stride + down);
    const length = rows * size - first * down;
    for (let j: usize = 0; j < end - first; j++) {
      move<T>(panelCopy + j * length, panel + j * stride, length);
    }
    // The sign moves from a row of R to a column of Q.
    for (let j = first; j < end; j += planes) {
      const re = load<f64>(signs + j * 8);
      const im = planes === 2 ? load<f64>(signs + j * 8 + 8) : 0;
      for (let p = j; p < j + planes; p++) put<T>(a + p * stride + j * down, p === j ? re : im);
      for (let k = j + planes; k < cols; k += planes) {
        scalePlanes<T>(r + k * rStride + j * down, rStride, planes, size, re, -im);
      }
    }
    reflect<T>(
      panelCopy,
      length,
      planes,
      end - first,
      taus + first * 8,
      grams + first * PANEL * 8,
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
