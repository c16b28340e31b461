import { type DenseMatrix, InputError, partsOf } from "@orthoblock/core";
import { checkAgreement, fingerprints } from "../space/agreement.js";
import type { Communicator } from "../transport/communicator.js";

export function checkCounts(least: number, counts: Readonly<Record<string, number>>): void {
  for (const [name, count] of Object.entries(counts)) {
    if (Number.isInteger(count) && count >= least) continue;
    throw new InputError(`${name} must be a whole number of at least ${least}, got ${count}`);
  }
}

export function checkKnown(options: object, keys: readonly string[]): void {
  const unknown = Object.keys(options).find((key) => !keys.includes(key));
  if (unknown === undefined) return;
  throw new InputError(`unknown option "${unknown}"; the options are ${keys.join(", ")}`);
}

export function checkDense(matrix: DenseMatrix<ArrayLike<number>>, name: string): void {
  if (typeof matrix?.data?.length !== "number" || "indptr" in matrix) {
    throw new InputError(`${name} must be a dense { rows, cols, data }`);
  }
  const { rows, cols, data, field = "real" } = matrix;
  checkCounts(0, { [`${name}.rows`]: rows, [`${name}.cols`]: cols });
  if (field !== "real" && field !== "complex") {
    throw new InputError(`${name}.field must be real or complex, got ${field}`);
  }
  const needed = rows * cols * partsOf(field);
  if (data.length === needed) return;
  throw new InputError(
    `${name} is ${rows}×${cols} and needs ${needed} numbers, got ${data.length}`,
  );
}

/** Throws on all ranks unless all have the same `values`. */
export function agree(ranks: Communicator, values: Readonly<Record<string, unknown>>): void {
  const own = Float64Array.from(fingerprints(values));
  const all = ranks.gather(own);
  checkAgreement(values, (rank) => all.subarray(rank * own.length, (rank + 1) * own.length), ranks);
}
