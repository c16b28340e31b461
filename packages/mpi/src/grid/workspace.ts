// Takes a rank's entries into a space, and out again.
import {
  type Arithmetic,
  type Block,
  type Field,
  float64,
  InputError,
  isWellScaled,
  loadBlock,
  partsOf,
  plainSpace,
  rowsOf,
  type Space,
  scaleBy,
  unitScale,
} from "@orthoblock/core";
import { hasKernels, wasmAvailable, wasmSpace } from "@orthoblock/kernels";
import { complex } from "@orthoblock/precision";
import type { Grid, GridMatrix } from "./grid.js";

export interface WorkspaceOptions {
  /** The most threads for this rank; by default its part of its machine's cores. */
  readonly threads?: number;
  /** The back end, such as `plainSpace`. By default it is WebAssembly where that has kernels. */
  readonly openSpace?: (
    rows: number,
    options: { arithmetic: Arithmetic; threads: number },
  ) => Space;
}

export interface Workspace extends WorkspaceOptions {
  readonly grid: Grid;
  readonly arithmetic: Arithmetic;
}

export function arithmeticFor(...fields: (Field | undefined)[]): Arithmetic {
  return fields.includes("complex") ? complex(float64) : float64;
}

function largestEntry(grid: Grid, matrix: GridMatrix<ArrayLike<number>>, name: string): number {
  const { rows, data, field } = matrix.own;
  let largest = 0;
  for (let k = 0; k < data.length; k++) {
    if (!Number.isFinite(data[k])) {
      const entry = Math.floor(k / partsOf(field));
      const i = grid.down.indices(matrix.rows)[entry % rows];
      const j = grid.across.indices(matrix.cols)[Math.floor(entry / rows)];
      throw new InputError(`${name} has ${data[k]} in row ${i + 1}, column ${j + 1}`);
    }
    largest = Math.max(largest, Math.abs(data[k]));
  }
  return grid.ranks.gather(Float64Array.of(largest)).reduce((a, b) => Math.max(a, b));
}

/**
 * The leading `rows` rows of what `work` makes of a copy of `matrix`. The work must commute with
 * scaling, for entries near overflow or underflow are scaled by a power of two meanwhile.
 */
export function transformed(
  { grid, arithmetic, threads = grid.ranks.threads, openSpace }: Workspace,
  matrix: GridMatrix<ArrayLike<number>>,
  name: string,
  work: (local: Space, X: Block) => void,
  rows: number = matrix.rows,
): GridMatrix {
  const largest = largestEntry(grid, matrix, name);
  const scale = isWellScaled(arithmetic, largest) ? 1 : unitScale(arithmetic, largest);
  const open = openSpace ?? (hasKernels(arithmetic) && wasmAvailable() ? wasmSpace : plainSpace);
  const local = open(matrix.own.rows, { arithmetic, threads });
  try {
    grid.ranks.spread(local); // Refuses back ends that round differently.
    const X = loadBlock(local, matrix.own);
    scaleBy(local, X, scale);
    work(local, X);
    scaleBy(local, X, 1 / scale);
    const [result] = local.reduce(rowsOf(X, 0, grid.down.before(rows)));
    if (!result.isFinite()) {
      throw new InputError(`an entry of the result is too large for float64; scale ${name} down`);
    }
    return { rows, cols: matrix.cols, own: result.toDense() };
  } finally {
    local.close();
  }
}
