// Matrices are cached as raw arrays, so that every process reads the same bits at little cost.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { CsrMatrix, DenseMatrix } from "@orthoblock/core";
import { convectionDiffusion, logscaled, unstructuredMesh } from "@orthoblock/gallery";
import { cached } from "./cache.js";

export interface Tall {
  readonly folder: string;
  readonly rows: number;
  readonly cols: number;
  readonly title: string;
}

export interface Sparse {
  readonly folder: string;
  readonly title: string;
}

interface Scale {
  readonly quick: boolean;
}

/** Points along a side of the convection-diffusion problems. */
export const GRIDS: readonly number[] = [64, 100];

/** 1e6 for a million; numbers below 1e4 stay as they are. */
function short(value: number): string {
  return value < 1e4 ? `${value}` : value.toExponential().replace("+", "");
}

export function shapeTitle(rows: number, cols: number): string {
  return `${short(rows)}×${cols}`;
}

/** Singular values spaced logarithmically from 1 to 1/κ, between random orthonormal factors. */
export function tall(fullRows: number, fullCols: number, kappa: number, { quick }: Scale): Tall {
  const [rows, cols] = quick
    ? [fullRows / 100 + 4000, Math.min(fullCols, 48)]
    : [fullRows, fullCols];
  const folder = cached(["logscaled", rows, cols, kappa], (draft) =>
    writeFileSync(join(draft, "data"), logscaled(rows, cols, kappa).data),
  );
  return { folder, rows, cols, title: `${shapeTitle(rows, cols)}, κ = ${short(kappa)}` };
}

export function saveSparse(folder: string, { indptr, indices, data }: CsrMatrix): void {
  for (const [name, array] of Object.entries({ indptr, indices, data })) {
    writeFileSync(join(folder, name), array);
  }
}

export function sparse(kind: string, size: number, generate: (size: number) => CsrMatrix): string {
  return cached([kind, size], (draft) => saveSparse(draft, generate(size)));
}

function sideOf(fullSize: number, { quick }: Scale): number {
  return quick ? Math.round(0.28 * fullSize) : fullSize;
}

export function grid(fullSize: number, scale: Scale): Sparse {
  const size = sideOf(fullSize, scale);
  return { folder: sparse("grid", size, convectionDiffusion), title: `${size}³` };
}

export function mesh(fullSize: number, scale: Scale): Sparse {
  const size = sideOf(fullSize, scale);
  const title = `mesh of ${(size ** 3).toLocaleString("en")} rows`;
  return { folder: sparse("mesh", size, unstructuredMesh), title };
}

export function bytesOf(folder: string, name: string): ArrayBuffer {
  const { buffer, byteOffset, length } = readFileSync(join(folder, name));
  // Node keeps small files in a buffer that they share.
  return buffer.byteLength === length ? buffer : buffer.slice(byteOffset, byteOffset + length);
}

export function loadTall({ folder, rows, cols }: Tall): DenseMatrix<Float64Array> {
  return { rows, cols, data: new Float64Array(bytesOf(folder, "data")) };
}

export function loadSparse({ folder }: Sparse): CsrMatrix {
  const [indptr, indices] = ["indptr", "indices"].map(
    (name) => new Int32Array(bytesOf(folder, name)),
  );
  const rows = indptr.length - 1;
  return { rows, cols: rows, indptr, indices, data: new Float64Array(bytesOf(folder, "data")) };
}
