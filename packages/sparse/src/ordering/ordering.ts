import type { CsrLike } from "@orthoblock/core";

/** Lists the rows of a square, valid CSR matrix in a new order, as `permuted` takes it. */
export type Ordering = (A: CsrLike) => Int32Array;
