import { type DenseMatrix, type FloatArray, float64, partsOf, Small } from "@orthoblock/core";
import { type DenseRoutines, viewOf } from "@orthoblock/kernels/internal";
import { complex } from "@orthoblock/precision";
import { type DenseTask, denseBatch, denseLimit, loadDense } from "../inputs/dense-tasks.js";
import { secondsOf } from "../measure/clock.js";
import type { Contestant } from "../measure/contestant.js";

/** ‖left·right·v − whole·v‖ over the sizes of the factors, in plain float64. */
function productError(whole: Small, left: Small, right: Small): number {
  const v = Small.of(whole.arithmetic, whole.cols, 1, (i) => whole.arithmetic.from(Math.cos(i)));
  const size = (left.norm() * right.norm() * v.norm()) / Math.sqrt(right.rows * right.cols);
  return left.times(right.times(v)).minus(whole.times(v)).norm() / size;
}

function triangle(M: Small, side: "lower" | "upper", unitDiagonal: boolean = false): Small {
  const { zero, one } = M.arithmetic;
  return Small.of(M.arithmetic, M.rows, M.cols, (i, j) => {
    if (i === j) return unitDiagonal ? one : M.get(i, j);
    return i > j === (side === "lower") ? M.get(i, j) : zero;
  });
}

function permuted(A: Small, pivots: Int32Array): Small {
  const order = Array.from(pivots.keys());
  for (const [j, i] of pivots.entries()) [order[j], order[i]] = [order[i], order[j]];
  return Small.of(A.arithmetic, A.rows, A.cols, (i, j) => A.get(order[i], j));
}

/** The routines on ordinary arrays. What they overwrite is filled again outside the time. */
export function ourDense(
  name: string,
  task: DenseTask,
  dense: DenseRoutines | undefined,
): Contestant {
  if (!dense) return { name };
  const { operation, rows, cols, field } = task;
  const [A, B] = [loadDense(task, "A"), loadDense(task, "B")];
  const Entries = task.precision === "float64" ? Float64Array : Float32Array;
  const out = { rows, cols, field, data: new Entries(rows * cols * partsOf(field)) };
  const [a, b, x] = [A, B, out].map(viewOf);
  const pivots = new Int32Array(rows);
  const call = {
    product: () => dense.multiply(x, a, b),
    cholesky: () => dense.cholesky(x),
    lu: () => dense.lu(x, pivots),
    solve: () => dense.solve(a, x, { triangle: "upper" }),
  }[operation];

  function error(): number {
    const arithmetic = field === "real" ? float64 : complex(float64);
    const small = (M: DenseMatrix<FloatArray>): Small => Small.from(arithmetic, M);
    const X = small(out);
    switch (operation) {
      case "product":
        return productError(X, small(A), small(B));
      case "cholesky":
        return productError(small(A), triangle(X, "lower"), triangle(X, "lower").adjoint());
      case "lu":
        return productError(
          permuted(small(A), pivots),
          triangle(X, "lower", true),
          triangle(X, "upper"),
        );
      case "solve":
        return productError(small(B), triangle(small(A), "upper"), X);
    }
  }

  return {
    name,
    run(): number {
      const batch = denseBatch(task);
      let seconds = 0;
      for (let k = 0; k < batch; k++) {
        if (operation !== "product") out.data.set(operation === "solve" ? B.data : A.data);
        seconds += secondsOf(call);
      }
      return seconds / batch;
    },
    check: () => ({ error: error(), limit: denseLimit(task) }),
  };
}
