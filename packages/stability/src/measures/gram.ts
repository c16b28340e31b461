// Gram matrices are summed a panel of rows at a time, so that a factorization that just fits in
// memory can still be measured.
import {
  type Arithmetic,
  type Block,
  type DenseMatrix,
  gram,
  partsOf,
  Small,
  type Space,
  scaleBy,
} from "@orthoblock/core";
import { closing, fastestSpace } from "../open-space.js";
import type { MeasureOptions } from "./operands.js";

const PANEL_ENTRIES: number = 2 ** 21;
const LEAST_PANEL_ROWS: number = 2048;

/** Makes a panel of some matrix. `load` gives the same rows of any matrix as a block. */
export type MakePanel = (space: Space, load: (matrix: DenseMatrix) => Block) => Block;

function loadRows(
  space: Space,
  { rows, cols, data, low, field }: DenseMatrix,
  from: number,
): Block {
  const [block, parts] = [space.allocate(cols), partsOf(field)];
  const width = space.rows === rows ? cols : 1;
  for (let j = 0; j < cols; j += width) {
    const start = (from + j * rows) * parts;
    const end = start + space.rows * width * parts;
    space.write(block.slice(j, j + width), {
      rows: space.rows,
      cols: width,
      data: data.subarray(start, end),
      low: low?.subarray(start, end),
      field,
    });
  }
  return block;
}

/**
 * The Gram matrix of a matrix of this shape, which never exists as a whole.
 *
 * @param summedIn - The arithmetic of the blocks that `makePanel` gives.
 */
export function gramOfPanels(
  { rows, cols }: DenseMatrix,
  arithmetic: Arithmetic,
  { threads, ranks }: MeasureOptions,
  makePanel: MakePanel,
  summedIn: Arithmetic = arithmetic,
): Small {
  const panelRows = Math.max(Math.floor(PANEL_ENTRIES / cols), LEAST_PANEL_ROWS);
  let sum: Small | undefined;
  for (let from = 0; from < rows; from += panelRows) {
    const height = Math.min(panelRows, rows - from);
    const [term] = closing(fastestSpace(height, { arithmetic, threads }), (space) =>
      space.reduce(gram(makePanel(space, (matrix) => loadRows(space, matrix, from)))),
    );
    sum = sum?.plus(term) ?? term;
  }
  sum ??= new Small(summedIn, cols, cols);
  return ranks?.sumMatrices(sum) ?? sum;
}

/** (cX)ᴴ(cX) for c = `scale`. */
export function gramOf(
  X: DenseMatrix,
  arithmetic: Arithmetic,
  options: MeasureOptions,
  scale: number = 1,
): Small {
  return gramOfPanels(X, arithmetic, options, (space, load) => {
    const panel = load(X);
    scaleBy(space, panel, scale);
    return panel;
  });
}
