import type { DenseMatrix } from "@orthoblock/core";
import { logscaled } from "@orthoblock/gallery";
import { lossOfOrthogonality } from "@orthoblock/stability";
import { qr as mathjsQr } from "mathjs";
import { Matrix, QrDecomposition } from "ml-matrix";
import { qr } from "orthoblock";
import { type Comparison, type Settings, type Timing, timeInBatches } from "./timing.js";

/** mathjs forms the full square Q, which rules out many more rows. */
const SHAPES: readonly (readonly [rows: number, cols: number])[] = [
  [100, 5],
  [300, 20],
];

function leadingColumns(rows: readonly (readonly number[])[], cols: number): DenseMatrix {
  const m = rows.length;
  return {
    rows: m,
    cols,
    data: Float64Array.from({ length: m * cols }, (_, k) => rows[k % m][Math.floor(k / m)]),
  };
}

/** Warm calls that return Q and R, each library given the matrix in its own form. */
export function* smallQr({ threads, repeats }: Settings): Generator<Comparison> {
  for (const [rows, cols] of SHAPES) {
    const X = logscaled(rows, cols, 1e6);
    const nested = Array.from({ length: rows }, (_, i) =>
      Array.from({ length: cols }, (_, j) => X.data[i + j * rows]),
    );
    const wrapped = new Matrix(nested);
    const contestant = <T>(
      name: string,
      work: () => T,
      takeQ: (result: T) => DenseMatrix,
    ): Timing => {
      const { seconds, result } = timeInBatches(repeats, work);
      return { name, seconds, accuracy: lossOfOrthogonality(takeQ(result)) };
    };
    const mlMatrixQr = (): Matrix[] => {
      const { orthogonalMatrix, upperTriangularMatrix } = new QrDecomposition(wrapped);
      return [orthogonalMatrix, upperTriangularMatrix];
    };
    yield {
      work: `qr, ${rows}×${cols}, κ = 1e6`,
      ours: contestant(
        "auto",
        () => qr(X, { threads }),
        ({ Q }) => Q,
      ),
      peers: [
        contestant("ml-matrix", mlMatrixQr, ([Q]) => leadingColumns(Q.to2DArray(), cols)),
        contestant(
          "mathjs",
          () => mathjsQr(nested),
          ({ Q }) => leadingColumns(Q as number[][], cols),
        ),
      ],
    };
  }
}
