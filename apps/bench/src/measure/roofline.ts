import type { CsrMatrix } from "@orthoblock/core";
import { calculated, type Entry } from "./contestant.js";
import type { Limits } from "./limits.js";

function roofline(flops: number, bytes: number, limits?: Limits): Entry {
  if (!limits) return calculated("roofline", Number.NaN);
  const [computing, moving] = [flops / limits.flops, bytes / limits.bandwidth];
  const bound = computing > moving ? "flops" : "memory";
  return calculated(`roofline, bound by ${bound}`, Math.max(computing, moving));
}

/** CholQR2 reads the matrix three times and writes it twice. */
export function qrRoofline(rows: number, cols: number, limits?: Limits): Entry {
  return roofline(4 * rows * cols ** 2, 5 * 8 * rows * cols, limits);
}

/** An iteration reads the matrix's values and the basis so far, which it projects on twice. */
export function gmresRoofline(
  { rows, data }: CsrMatrix,
  iterations: number,
  restart: number,
  limits?: Limits,
): Entry {
  const basis = (rows * (restart + 1)) / 2;
  const [flops, bytes] = [2 * data.length + 8 * basis, 8 * (data.length + basis + rows)];
  return roofline(iterations * flops, iterations * bytes, limits);
}
