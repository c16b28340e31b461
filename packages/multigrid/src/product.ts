// Sparse products in one pass. A sample of the rows says how much room each band of them needs. The
// threads fill their bands, and the gaps are closed. Where a band overflows, its exact size is known.
import { type CsrMatrix, partsOf } from "@orthoblock/core";
import { arraysOf, asProduct, type SetUp, trimmed } from "./set-up.js";

/** As in c/compressed-rows.h. */
const BANDS: number = 32;
/** A prime, so that the sample meets every kind of row of a grid. */
const SAMPLING: number = 53;
const MARGIN: number = 1.15;
/** A band's sample is short of its longest rows by about this many mean ones. */
const SPARE_ROWS: number = 2 * SAMPLING;

export interface ProductOptions {
  readonly factor?: number;
  /** Adds B to the product. */
  readonly adds?: boolean;
  /** Each row keeps only its largest entries, scaled to keep its sum. */
  readonly mostEntries?: number;
}

function fills(
  setUp: SetUp,
  [A, B, C]: readonly CsrMatrix[],
  { factor = 1, adds = false, mostEntries = 0 }: ProductOptions,
  bands: Int32Array,
  sampling: number,
): boolean {
  const given = {
    ...{ cols: B.cols, planes: partsOf(A.field), rightPlanes: partsOf(B.field) },
    ...{ factor, adds, mostEntries, sampling, bands, ...arraysOf(A), ...asProduct(C) },
    ...{ rightIndptr: B.indptr, rightIndices: B.indices, rightValues: B.data },
  };
  return setUp.call("multiplySparse", given, A.indices.length / sampling).fits === 1;
}

/** For each band, the mean entries of a sampled row of the product. */
function sampleRows(setUp: SetUp, A: CsrMatrix, B: CsrMatrix, options: ProductOptions): number[] {
  const [none, bands] = [new Int32Array(0), new Int32Array(BANDS)];
  const nothing = { ...A, indptr: none, indices: none, data: new Float64Array(0) };
  fills(setUp, [A, B, nothing], options, bands, SAMPLING);
  const sampled = Math.max(Math.ceil(A.rows / BANDS / SAMPLING), 1);
  return Array.from(bands, (count) => count / sampled);
}

/** About how many entries A·B has. */
export function predictEntries(setUp: SetUp, A: CsrMatrix, B: CsrMatrix): number {
  return sampleRows(setUp, A, B, {}).reduce((sum, mean) => sum + (mean * A.rows) / BANDS, 0);
}

/** factor·A·B. Zeros of A are skipped. */
export function product(
  setUp: SetUp,
  A: CsrMatrix,
  B: CsrMatrix,
  options: ProductOptions = {},
): CsrMatrix {
  const bandRows = Math.ceil(A.rows / BANDS);
  const roomInRows = MARGIN * bandRows + Math.min(SPARE_ROWS, bandRows);
  const means = sampleRows(setUp, A, B, options);
  const overall = means.reduce((sum, mean) => sum + mean / BANDS, 0);
  const bands = Int32Array.from(means, (mean) =>
    Math.min(Math.ceil(Math.max(mean, overall) * roomInRows), 2 ** 31 - 1),
  );
  for (;;) {
    const room = bands.reduce((sum, count) => sum + count, 0);
    const C = setUp.matrix(A.rows, B.cols, room, A.field === "complex" ? A.field : B.field);
    if (fills(setUp, [A, B, C], options, bands, 1)) return trimmed(C);
    setUp.takeBack(C);
  }
}

/** Aᵀ of a real matrix, without its zeros. */
export function transpose(setUp: SetUp, A: CsrMatrix): CsrMatrix {
  const T = setUp.matrix(A.cols, A.rows, A.indices.length);
  setUp.call("transposeSparse", { ...arraysOf(A), ...asProduct(T) }, 0);
  return trimmed(T);
}
