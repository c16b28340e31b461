/** Column-major; a complex entry is a real part followed by an imaginary part. */
export interface Dense {
  readonly rows: number;
  readonly cols: number;
  readonly data: ArrayLike<number>;
  readonly field?: "real" | "complex";
}

/** The real matrix whose entry (i, j) is `entry(i, j)`. */
export function matrixOf(rows: number, cols: number, entry: (i: number, j: number) => number) {
  const data = new Float64Array(rows * cols);
  for (let j = 0; j < cols; j++) for (let i = 0; i < rows; i++) data[i + j * rows] = entry(i, j);
  return { rows, cols, data };
}

export const fromRows = (rows: number[][]) =>
  matrixOf(rows.length, rows[0].length, (i, j) => rows[i][j]);

/** Entry (i, j), or its real part. */
export const at = ({ rows, data, field }: Dense, i: number, j: number) =>
  data[(i + j * rows) * (field === "complex" ? 2 : 1)];

export const imaginaryAt = ({ rows, data, field }: Dense, i: number, j: number) =>
  field === "complex" ? data[2 * (i + j * rows) + 1] : 0;

/** A real matrix with each entry changed. */
export const mapped = (X: Dense, change: (x: number, i: number, j: number) => number) =>
  matrixOf(X.rows, X.cols, (i, j) => change(at(X, i, j), i, j));

/** re + i·im */
export function complexOf(re: Dense, im: Dense) {
  const data = new Float64Array(2 * re.data.length).map((_, k) => (k % 2 ? im : re).data[k >> 1]);
  return { rows: re.rows, cols: re.cols, data, field: "complex" as const };
}

/** [Re −Im; Im Re], which multiplies as the complex matrix does and has its singular values. */
export function realForm(X: Dense) {
  const { rows, cols } = X;
  return matrixOf(2 * rows, 2 * cols, (i, j) => {
    const [lower, right] = [i >= rows, j >= cols];
    if (lower === right) return at(X, i % rows, j % cols);
    return (lower ? 1 : -1) * imaginaryAt(X, i % rows, j % cols);
  });
}

/** The largest |a_k − b_k|. It is NaN if an entry is, or if the lengths differ. */
export function distance(a: ArrayLike<number>, b: ArrayLike<number>) {
  let largest = a.length === b.length ? 0 : Number.NaN;
  for (let k = 0; k < a.length; k++) largest = Math.max(largest, Math.abs(a[k] - b[k]));
  return largest;
}
