// What changes in a measure whose rows are spread over ranks.
import { type DenseMatrix, loadBlock, plainSpace, readBlock } from "@orthoblock/core";
import { closing } from "../open-space.js";
import { largestEntry, type MeasureOptions, ownArithmetic } from "./operands.js";

/** The options for a matrix that every rank has whole. */
export function alone(options: MeasureOptions): MeasureOptions {
  return { ...options, ranks: undefined };
}

/** As `largestEntry`, of all ranks' rows. */
export function largestOverRanks(X: DenseMatrix, name: string, { ranks }: MeasureOptions): number {
  const own = largestEntry(X, name);
  return ranks?.gather(Float64Array.of(own)).reduce((a, b) => Math.max(a, b)) ?? own;
}

export function isWide({ rows, cols }: DenseMatrix, { ranks }: MeasureOptions): boolean {
  return (ranks?.sum(Float64Array.of(rows))[0] ?? rows) < cols;
}

/** All rows of `X`, on every rank. For a wide matrix, which is no larger than its R. */
export function gathered(X: DenseMatrix, { ranks }: MeasureOptions): DenseMatrix {
  if (!ranks) return X;
  const local = plainSpace(X.rows, { arithmetic: ownArithmetic(X) });
  return closing(ranks.spread(local), (space) => readBlock(space, loadBlock(space, X)).toDense());
}
