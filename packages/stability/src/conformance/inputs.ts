import {
  type Arithmetic,
  float64,
  householderQr,
  Random,
  Small,
  spectralNorm,
} from "@orthoblock/core";
import { complex } from "@orthoblock/precision";

/** The square of the middle singular value. Q = X is then no answer, and float16 does not overflow. */
const SQUARED_SIZE: number = 200;

const made: WeakMap<Arithmetic, Map<string, Small>> = new WeakMap();

function gaussian(arithmetic: Arithmetic, rows: number, cols: number, stream: number): Small {
  const random = new Random(0, stream);
  return Small.of(arithmetic, rows, cols, (i, j) => {
    const at = 2 * (i + j * rows);
    return arithmetic.from(random.normal(at), random.normal(at + 1));
  });
}

function build(arithmetic: Arithmetic, rows: number, cols: number): Small {
  const plain = arithmetic.field === "complex" ? complex(float64) : float64;
  const G = gaussian(plain, cols, cols, 1);
  const mixer = Small.identity(plain, cols).plus(G.scaled(plain.from(0.5 / spectralNorm(G))));
  const X = householderQr(gaussian(plain, rows, cols, 0)).Q.times(mixer);
  // An irrational factor fills every word of the arithmetic.
  return X.in(arithmetic).scaled(arithmetic.sqrt(arithmetic.from(SQUARED_SIZE)));
}

function remembered(arithmetic: Arithmetic, key: string, make: () => Small): Small {
  const known = made.get(arithmetic) ?? new Map<string, Small>();
  const X = known.get(key) ?? make();
  made.set(arithmetic, known.set(key, X));
  return X;
}

/** A seeded matrix with κ ≤ 3 whose columns are far from orthogonal. It must not be changed. */
export function wellConditioned(arithmetic: Arithmetic, rows: number, cols: number): Small {
  return remembered(arithmetic, `${rows}×${cols}`, () => build(arithmetic, rows, cols));
}

/** A seeded matrix whose singular values fall from 1 to 1/κ in equal ratios. It must not be changed. */
export function illConditioned(
  arithmetic: Arithmetic,
  rows: number,
  cols: number,
  kappa: number,
): Small {
  return remembered(arithmetic, `${rows}×${cols}, κ = ${kappa}`, () => {
    const plain = arithmetic.field === "complex" ? complex(float64) : float64;
    const fine = arithmetic.unitRoundoff < plain.unitRoundoff ? arithmetic : plain;
    const [U, V] = [rows, cols].map((height, stream) =>
      householderQr(gaussian(plain, height, cols, stream)).Q.in(fine),
    );
    const values = Small.of(fine, cols, cols, (i, j) =>
      fine.from(i === j ? kappa ** (-j / (cols - 1)) : 0),
    );
    return U.times(values).times(V).in(arithmetic);
  });
}

/** How a column depends on those before it. */
export type Defect = "zero" | "repeated";

/** A copy of `X` in which this column is zero, or the first one again. */
export function withDefect(X: Small, column: number, defect: Defect): Small {
  const replacement = defect === "zero" ? new Small(X.arithmetic, X.rows, 1) : X.resized(X.rows, 1);
  return X.copy().place(0, column, replacement);
}
