// What a sample of the rows says about a matrix that comes without a description.
import { type CsrMatrix, type DenseMatrix, partsOf } from "@orthoblock/core";

const SAMPLES: number = 400;
const FEW_SAMPLES: number = 24;
/** A longer row would cost more than the rest of the sample. */
const LONGEST_ROW: number = 500;
const BLOCK_SIZES: readonly number[] = [6, 4, 3, 2];
/** The rows of a node share this much of their neighbours. Those of a scalar grid share 0.75 or less. */
const SHARED_NEIGHBOURS: number = 0.9;

/** Spread by the golden ratio, so that no period of a grid is met twice. */
export function sampleOf(count: number, samples: number = SAMPLES): number[] {
  if (count <= samples) return Array.from({ length: count }, (_, k) => k);
  return Array.from({ length: samples }, (_, k) =>
    Math.floor(((k * 0.6180339887498949) % 1) * count),
  );
}

function entriesOf({ indptr }: CsrMatrix, i: number): [first: number, past: number] {
  return indptr[i + 1] - indptr[i] > LONGEST_ROW ? [0, 0] : [indptr[i], indptr[i + 1]];
}

function modulus({ data, field }: CsrMatrix, k: number): number {
  return field === "complex" ? Math.hypot(data[2 * k], data[2 * k + 1]) : Math.abs(data[k]);
}

/** The mean share of a row by which the moduli of its entries differ from those of its column. */
export function asymmetryOf(A: CsrMatrix): number {
  const rows = sampleOf(A.rows);
  let sum = 0;
  for (const i of rows) {
    let [differences, sizes] = [0, 0];
    for (let [k, past] = entriesOf(A, i); k < past; k++) {
      const j = A.indices[k];
      const [first, end] = entriesOf(A, j);
      if (j === i || end === 0) continue;
      let mirrored = 0;
      for (let m = first; m < end; m++) if (A.indices[m] === i) mirrored += modulus(A, m);
      differences += Math.abs(modulus(A, k) - mirrored);
      sizes += modulus(A, k) + mirrored;
    }
    if (sizes > 0) sum += differences / sizes;
  }
  return sum / Math.max(rows.length, 1);
}

/** What two steps through the graph reach. */
export interface Reach {
  /** As a multiple of what one step does: under 3 in a plane, and 3.5 or more in space. */
  readonly growth: number;
  /** As a share of the walks: 0.55 or less on a mesh, and nearly 1 on a random graph. */
  readonly distinct: number;
}

export function reachOf(A: CsrMatrix): Reach {
  let [near, far, walks] = [1, 1, 1];
  for (const i of sampleOf(A.rows, FEW_SAMPLES)) {
    if (walks > A.indices.length) break; // Long rows would cost more than a solve.
    const reached = new Set<number>();
    const neighbours = A.indices.subarray(...entriesOf(A, i));
    for (const j of neighbours) {
      const further = A.indices.subarray(...entriesOf(A, j));
      for (const k of further) reached.add(k);
      walks += further.length;
    }
    [near, far] = [near + neighbours.length, far + reached.size];
  }
  return { growth: far / near, distinct: far / walks };
}

/** The most neighbouring rows that, node after node, reach the same other nodes. */
export function blockSizeOf(A: CsrMatrix): number {
  const fits = (size: number): boolean => {
    let [shared, all] = [0, 0];
    for (const node of sampleOf(A.rows / size, FEW_SAMPLES)) {
      const counts = new Map<number, number>();
      for (let i = node * size; i < (node + 1) * size; i++) {
        const reached = new Set(A.indices.subarray(...entriesOf(A, i)).map((j) => j / size));
        for (const other of reached) counts.set(other, (counts.get(other) ?? 0) + 1);
      }
      counts.delete(node);
      for (const count of counts.values()) [shared, all] = [shared + count, all + size];
    }
    return shared > SHARED_NEIGHBOURS * all;
  };
  return BLOCK_SIZES.find((size) => A.rows % size === 0 && fits(size)) ?? 1;
}

/** The mean of |A·v| against |A|·|v|, row by row. */
function roughness(A: CsrMatrix, entry: (j: number) => number): number {
  const parts = partsOf(A.field);
  let sum = 0;
  for (const i of sampleOf(A.rows)) {
    let [re, im, size] = [0, 0, 0];
    for (let [k, past] = entriesOf(A, i); k < past; k++) {
      const v = entry(A.indices[k]);
      re += A.data[k * parts] * v;
      if (parts === 2) im += A.data[2 * k + 1] * v;
      size += modulus(A, k) * v;
    }
    if (size > 0) sum += Math.hypot(re, im) / size;
  }
  return sum;
}

/**
 * A constant in each unknown of a node; nothing for plain ones. Where the unknowns come in different
 * units, the constants are those of the matrix with a unit diagonal.
 */
export function nearNullSpaceOf(
  A: CsrMatrix,
  blockSize: number,
  scales: Float64Array,
): DenseMatrix<Float64Array> | undefined {
  const { rows } = A;
  const isScaled = 2 * roughness(A, (j) => scales[j]) < roughness(A, () => 1);
  if (blockSize === 1 && !isScaled) return undefined;
  const data = new Float64Array(rows * blockSize);
  const unit = scales.find((scale) => scale > 0) ?? 1;
  for (let i = 0; i < rows; i++) data[i + (i % blockSize) * rows] = isScaled ? scales[i] / unit : 1;
  return { rows, cols: blockSize, data };
}
