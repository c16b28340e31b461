import { float64, readBlock, Small } from "@orthoblock/core";
import { inFieldOf } from "../driver/columns.js";
import { eigen } from "./eigen.js";
import type { Eigensolver, Finding } from "./eigensolver.js";
import { hermitianEigen, isHermitian } from "./hermitian.js";
import type { Search } from "./search.js";

/** An asymmetry of this many roundoffs is what forming a Hermitian matrix leaves. */
const ASYMMETRY: number = 32;

function solveWhole(search: Search): Finding {
  const { space, workspace } = search;
  const { arithmetic, rows: n } = space;
  if (search.iterationsLeft < n) return { reason: "iteration-limit" };
  const [I, image] = ["basis", "image"].map((name) => workspace.columns(space, name, n));
  space.setRows(I, 0, Small.identity(arithmetic, n));
  search.A.apply(I, image);
  const isCoarse = arithmetic.unitRoundoff > float64.unitRoundoff;
  const A = readBlock(space, image).in(isCoarse ? inFieldOf(space, float64) : arithmetic);
  if (!A.isFinite()) return { reason: "non-finite" };

  search.noteCycle(A);
  const all = isHermitian(A, ASYMMETRY * arithmetic.unitRoundoff) ? hermitianEigen(A) : eigen(A);
  const { values, vectors } = search.wantedOf(all);
  const pairs = search.measured(I, values, vectors.in(arithmetic), new Small(arithmetic, 0, n));
  return { reason: search.accepts(pairs) ? "converged" : "stagnation", pairs };
}

/** Takes all entries from n products, and costs n³ on one thread, in float64 at the least. */
export const dense: Eigensolver = {
  id: "dense",
  facts: { summary: "The QR algorithm on the whole matrix, or Jacobi's method if it is Hermitian" },
  takes: [],
  basisSize: () => 0,
  search: solveWhole,
};
