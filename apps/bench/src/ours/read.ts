import { type CsrMatrix, type DenseMatrix, isCsr } from "@orthoblock/core";
import { readMatrix } from "@orthoblock/io/node";
import { checksumTerm, type MarketFile } from "../inputs/market-files.js";
import type { Contestant } from "../measure/contestant.js";

/** Checksums are added in different orders. */
export const READ_LIMIT: number = 1e-10;

function checksumOf(matrix: CsrMatrix | DenseMatrix): number {
  const { rows, cols, data } = matrix;
  let total = 0;
  for (let i = 0; i < rows; i++) {
    if (isCsr(matrix)) {
      const { indptr, indices } = matrix;
      for (let k = indptr[i]; k < indptr[i + 1]; k++) total += checksumTerm(i, indices[k], data[k]);
    } else {
      for (let j = 0; j < cols; j++) total += checksumTerm(i, j, data[i + j * rows]);
    }
  }
  return total;
}

export function bytesOf(matrix: CsrMatrix | DenseMatrix): number {
  const pattern = isCsr(matrix) ? matrix.indptr.byteLength + matrix.indices.byteLength : 0;
  return pattern + matrix.data.byteLength;
}

export function ourRead({ file, checksum }: MarketFile): Contestant & { bytes(): number } {
  let matrix: CsrMatrix | DenseMatrix;
  return {
    name: "readMatrix",
    bytes: () => bytesOf(matrix),
    async run(): Promise<number> {
      const start = performance.now();
      matrix = await readMatrix(file);
      return (performance.now() - start) / 1000;
    },
    check: () => ({ error: Math.abs(checksumOf(matrix) / checksum - 1), limit: READ_LIMIT }),
  };
}
