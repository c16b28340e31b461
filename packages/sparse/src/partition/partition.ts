import { type CsrLike, InputError } from "@orthoblock/core";
import { checkCount } from "../check.js";
import { type Groups, groupOf, naturalOrder } from "../groups.js";
import { inverseOrder } from "../permute.js";

/** Groups that hold every row once. In `permuted(A, order)` each part is a block of rows. */
export type Partition = Groups;

/** Divides the rows of a square, valid CSR matrix into `parts` parts, or fewer if rows run out. */
export type Partitioner = (A: CsrLike, parts: number) => Partition;

export function checkPartition({ order, bounds }: Partition, rows: number): void {
  inverseOrder(order, rows);
  const rising = bounds.every((at, k) => k === 0 || at >= bounds[k - 1]);
  if (rising && bounds[0] === 0 && bounds.at(-1) === rows) return;
  throw new InputError(`a partition's bounds must rise from 0 to ${rows}`);
}

/** The part of each row. @internal */
export function ownersOf(partition: Partition, rows: number = partition.order.length): Int32Array {
  checkPartition(partition, rows);
  const owners = new Int32Array(rows);
  for (let part = 0; part + 1 < partition.bounds.length; part++) {
    for (const i of groupOf(partition, part)) owners[i] = part;
  }
  return owners;
}

/** Blocks of consecutive rows whose sizes differ by at most one. */
export function rowBlocks({ rows }: Pick<CsrLike, "rows">, parts: number): Partition {
  checkCount("parts", parts, 1);
  const count = Math.max(1, Math.min(parts, rows));
  const bounds = new Int32Array(count + 1).map((_, part) => Math.floor((part * rows) / count));
  return { order: naturalOrder(rows), bounds };
}
