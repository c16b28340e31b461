// Measures that share no code with the library, so that a faulty kernel cannot vouch for itself.
// They read float64 and float32 entries; the low words of double-double are left out.
import { at, type Dense, mapped, matrixOf, realForm } from "./matrices.js";

const SPLITTER = 2 ** 27 + 1;

/**
 * start − Σ x[i + k]·y[j + k], as if computed in twice the precision: Dot2 of Ogita, Rump and Oishi,
 * "Accurate sum and dot product", 2005.
 */
function minusDot(
  start: number,
  n: number,
  x: Float64Array,
  i: number,
  y: Float64Array,
  j: number,
) {
  let [sum, error] = [start, 0];
  for (let k = 0; k < n; k++) {
    const a = -x[i + k];
    const b = y[j + k];
    const product = a * b;
    const aHigh = SPLITTER * a - (SPLITTER * a - a);
    const bHigh = SPLITTER * b - (SPLITTER * b - b);
    const aLow = a - aHigh;
    const bLow = b - bHigh;
    error += aLow * bLow - (product - aHigh * bHigh - aLow * bHigh - aHigh * bLow);
    const next = sum + product;
    const added = next - sum;
    error += sum - (next - added) + (product - added);
    sum = next;
  }
  return sum + error;
}

/** The matrices as real Float64Arrays, all in their real forms if one is complex. */
function asReal(...matrices: Dense[]) {
  const isComplex = matrices.some(({ field }) => field === "complex");
  return matrices.map((X) => (isComplex ? realForm(X) : mapped(X, (x) => x)));
}

/** The root of a power of two that brings the largest of `values` near 1. Its square may overflow. */
function rootOfScale(values: Float64Array) {
  const largest = values.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  return largest > 0 ? 2 ** -Math.round(Math.log2(largest) / 2) : 1;
}

const timesSquare = (values: Float64Array, root: number) => values.map((x) => x * root * root);

const length = (x: Float64Array) => Math.sqrt(x.reduce((sum, entry) => sum + entry * entry, 0));

/** ‖A‖₂ by power iteration, to two digits or more. It is NaN if an entry is not finite. */
export function twoNorm(A: Dense) {
  const [{ rows, cols, data: unscaled }] = asReal(A);
  const root = rootOfScale(unscaled);
  const data = timesSquare(unscaled, root);
  let x = new Float64Array(cols).map((_, j) => Math.cos((j + 1) ** 2));
  let estimate = 0;
  for (let step = 0; step < 300; step++) {
    const size = length(x);
    const y = new Float64Array(rows);
    for (let j = 0; j < cols; j++) {
      const weight = x[j] / size;
      for (let i = 0; i < rows; i++) y[i] += data[i + j * rows] * weight;
    }
    const previous = estimate;
    estimate = length(y);
    if (!(estimate > previous * (1 + 1e-5))) break;
    x = new Float64Array(cols);
    for (let j = 0; j < cols; j++) for (let i = 0; i < rows; i++) x[j] += data[i + j * rows] * y[i];
  }
  return estimate / root / root;
}

/** ‖I − QᴴQ‖₂ */
export function orthogonalityError(basis: Dense) {
  const [{ rows, cols, data }] = asReal(basis);
  const upper = matrixOf(cols, cols, (i, j) =>
    i > j ? 0 : minusDot(i === j ? 1 : 0, rows, data, i * rows, data, j * rows),
  );
  return twoNorm(mapped(upper, (x, i, j) => (i > j ? at(upper, j, i) : x)));
}

/**
 * How well QR reproduces X: `normwise` is ‖X − QR‖₂/‖X‖₂, and `columnwise` the largest
 * ‖x_j − Qr_j‖/‖x_j‖. 0/0 counts as 0.
 */
export function factorizationError(matrix: Dense, basis: Dense, coefficients: Dense) {
  const [X, Q, R] = asReal(matrix, basis, coefficients);
  const { rows, cols } = X;
  if (Q.rows !== rows || Q.cols !== R.rows || R.cols !== cols) throw new Error("the shapes differ");
  const rowsOfQ = matrixOf(Q.cols, rows, (k, i) => at(Q, i, k)).data;
  const ratio = (error: number, size: number) => (error === 0 ? 0 : error / size);
  const wholeRoot = rootOfScale(X.data);
  const E = matrixOf(rows, cols, () => 0);
  let columnwise = 0;
  for (let j = 0; j < cols; j++) {
    const column = X.data.subarray(j * rows, (j + 1) * rows);
    const root = column.some((x) => x !== 0) ? rootOfScale(column) : wholeRoot;
    const x = timesSquare(column, root);
    const r = timesSquare(R.data.subarray(j * R.rows, (j + 1) * R.rows), root);
    const terms = r.findLastIndex((entry) => entry !== 0) + 1;
    const e = x.map((entry, i) => minusDot(entry, terms, rowsOfQ, i * Q.cols, r, 0));
    columnwise = Math.max(columnwise, ratio(length(e), length(x)));
    E.data.set(timesSquare(e, wholeRoot / root), j * rows);
  }
  const size = twoNorm({ rows, cols, data: timesSquare(X.data, wholeRoot) });
  return { normwise: ratio(twoNorm(E), size), columnwise };
}
