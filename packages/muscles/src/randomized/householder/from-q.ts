import { type Block, Small, type Space } from "@orthoblock/core";
import { kernelFromLu, modifiedLu } from "../../householder/modified-lu.js";
import { columnsOf } from "../sketcher.js";
import { RandomizedReflectors } from "./reflectors.js";

/**
 * Remark 3.6 of Grigori and Timsit: overwrites a Q whose sketch ΨQ is orthonormal with the randomized
 * reflectors that give it, in one reduction. Ψ keeps the top rows, so one LU factorization serves both
 * Q − [signs; 0] and its sketch. The signs keep each pivot at least 1 in size.
 */
export function reflectorsOf(space: Space, Q: Block): RandomizedReflectors {
  const reflectors = new RandomizedReflectors(space, Q);
  const { arithmetic, cols } = Q;
  const lu = modifiedLu(reflectors.sketcher.of(Q));
  const T = kernelFromLu(lu, Small.identity(arithmetic, cols));
  for (let j = 0; j < cols; j++) {
    const v = columnsOf(lu.L, j, j + 1);
    const phase = arithmetic.negate(lu.S.get(j, j));
    reflectors.form.append({
      v,
      y: v,
      tau: T.get(j, j),
      divisor: lu.U.get(j, j),
      phase,
      norm: arithmetic.one,
    });
  }
  space.solveRight(Q, lu.U);
  space.setRows(Q, 0, lu.L.resized(cols, cols));
  return reflectors;
}
