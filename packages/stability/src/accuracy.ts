import {
  type Arithmetic,
  type Block,
  type DenseMatrix,
  float64,
  gram,
  InputError,
  partsOf,
  plainSpace,
  Small,
  type Space,
  scaleBy,
  spectralNorm,
  unitScale,
} from "@orthoblock/core";
import { hasKernels, wasmAvailable, wasmSpace } from "@orthoblock/kernels";
import { complex } from "@orthoblock/precision";

export interface MeasureOptions {
  readonly threads?: number;
}

/** Rows are measured a panel at a time, so that a factorization that just fits can be measured. */
const PANEL_ENTRIES: number = 2 ** 21;
const LEAST_PANEL_ROWS: number = 2048;

type LoadPanel = (matrix: DenseMatrix) => Block;

function arithmeticOf(...matrices: DenseMatrix[]): Arithmetic {
  return matrices.some(({ field }) => field === "complex") ? complex(float64) : float64;
}

/** Sums what `measure` gives for each panel of rows. */
function sumOverPanels(
  arithmetic: Arithmetic,
  { rows, cols }: DenseMatrix,
  { threads }: MeasureOptions,
  measure: (space: Space, load: LoadPanel) => Small[],
): Small[] {
  const open = hasKernels(arithmetic) && wasmAvailable() ? wasmSpace : plainSpace;
  const panelRows = Math.max(Math.floor(PANEL_ENTRIES / cols), LEAST_PANEL_ROWS);
  let sums: Small[] = [];
  for (let from = 0; from < rows; from += panelRows) {
    const height = Math.min(panelRows, rows - from);
    const options = { arithmetic, threads };
    const space = open(height, options);
    const load: LoadPanel = (matrix) => {
      const [block, parts] = [space.allocate(matrix.cols), partsOf(matrix.field)];
      for (let j = 0; j < matrix.cols; j++) {
        const data = matrix.data.subarray(
          (from + j * rows) * parts,
          (from + height + j * rows) * parts,
        );
        space.write(block.column(j), { rows: height, cols: 1, data, field: matrix.field });
      }
      return block;
    };
    try {
      sums = measure(space, load).map((term, k) => sums[k]?.plus(term) ?? term);
    } finally {
      space.close();
    }
  }
  return sums;
}

/** ‖I − QᴴQ‖₂, computed in float64, to about two digits. */
export function lossOfOrthogonality(Q: DenseMatrix, options: MeasureOptions = {}): number {
  if (Q.data.length === 0) return 0;
  const arithmetic = arithmeticOf(Q);
  const [G] = sumOverPanels(arithmetic, Q, options, (space, load) => space.reduce(gram(load(Q))));
  return spectralNorm(G.minus(Small.identity(arithmetic, Q.cols)));
}

/** ‖X − QR‖₂/‖X‖₂, computed in float64, to about two digits. It is 0 if X and QR are both zero. */
export function residual(
  X: DenseMatrix,
  Q: DenseMatrix,
  R: DenseMatrix,
  options: MeasureOptions = {},
): number {
  if (X.rows !== Q.rows || Q.cols !== R.rows || R.cols !== X.cols) {
    const [x, q, r] = [X, Q, R].map(({ rows, cols }) => `${rows}×${cols}`);
    throw new InputError(`a ${q} Q and a ${r} R are no factors of a ${x} matrix`);
  }
  if (X.data.length === 0) return 0;
  const arithmetic = arithmeticOf(X, Q, R);
  let largest = 0;
  for (let k = 0; k < X.data.length; k++) largest = Math.max(largest, Math.abs(X.data[k]));
  const scale = unitScale(arithmetic, largest);
  const small = (M: DenseMatrix): Small => Small.from(arithmetic, M);
  const scaledR = small(R).scaled(arithmetic.from(scale));

  // The adjoint of a wide matrix has the same norms, and the smaller Gram matrix.
  const [whole, left, right] =
    X.rows >= X.cols
      ? [X, Q, scaledR]
      : [small(X).adjoint().toDense(), scaledR.adjoint().toDense(), small(Q).adjoint()];
  const [ofX, ofError] = sumOverPanels(arithmetic, whole, options, (space, load) => {
    const E = load(whole);
    scaleBy(space, E, scale);
    const [before] = space.reduce(gram(E));
    space.subtractProduct(E, load(left), right);
    return [before, ...space.reduce(gram(E))];
  });
  const error = spectralNorm(ofError);
  return error === 0 ? 0 : Math.sqrt(error / spectralNorm(ofX));
}
