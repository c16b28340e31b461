import {
  type Arithmetic,
  allocateArray,
  type DenseKernels,
  type DenseWords,
  type TriangleForm,
} from "@orthoblock/core";
import { kernelFormat } from "../formats.js";
import type { DenseRoutines } from "./routines.js";
import { adjoint, transposed, type View, viewOf } from "./view.js";

/** Real multiply-adds that plain loops do in the time of a call. Complex ones are far slower there. */
const LEAST_REAL_WORK: number = 4096;

/** The first `cols` columns. Small matrices keep float32 numbers as float64, so those are copied. */
function asView({ arithmetic, rows, cols: all, data }: DenseWords, cols: number = all): View {
  const words = cols === all ? data : data.subarray(0, rows * cols * arithmetic.words);
  const view = viewOf({ rows, cols, data: words, field: arithmetic.field });
  if (kernelFormat(arithmetic)?.entryBytes === 8) return view;
  const narrow = allocateArray(Float32Array, words.length, "a dense matrix");
  narrow.set(words);
  return { ...view, data: narrow };
}

function overwriting<T>(M: DenseWords, work: (view: View) => T): T {
  const view = asView(M);
  const result = work(view);
  if (view.data !== M.data) M.data.set(view.data);
  return result;
}

/** The dense routines as small matrices use them. */
export class SmallKernels implements DenseKernels {
  constructor(private readonly routines: DenseRoutines) {}

  repay(arithmetic: Arithmetic, work: number): boolean {
    const format = kernelFormat(arithmetic);
    return format !== undefined && (format.planes > 1 || work >= LEAST_REAL_WORK);
  }

  multiply(P: DenseWords, A: DenseWords, B: DenseWords, isAdjoint: boolean): void {
    const left = isAdjoint ? adjoint(asView(A)) : asView(A);
    overwriting(P, (product) => this.routines.multiply(product, left, asView(B)));
  }

  solve(T: DenseWords, form: TriangleForm, X: DenseWords): void {
    const leading = { ...asView(T, X.rows), rows: X.rows };
    const matrix = form === "upper-adjoint" ? adjoint(leading) : leading;
    const triangle = form === "upper" ? "upper" : "lower";
    const unitDiagonal = form === "unit-lower";
    overwriting(X, (x) => this.routines.solve(matrix, x, { triangle, unitDiagonal }));
  }

  cholesky(G: DenseWords): number {
    return overwriting(G, (view) => this.routines.cholesky(transposed(view)));
  }

  lu(A: DenseWords, pivots: Int32Array): number {
    return overwriting(A, (view) => this.routines.lu(view, pivots));
  }
}
