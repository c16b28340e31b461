// Where a matrix lies while it is factored. A back end that can reach the memory which is to hold Q
// works there, and no copy comes back.
import { type Block, type CsrLike, type DenseMatrix, isCsr, type Space } from "@orthoblock/core";
import { ArenaMatrix, wasmSpaceOver } from "@orthoblock/kernels";
import { adviseHugePages, nativeSpace } from "@orthoblock/native";
import type { DenseLike } from "../input/matrix.js";
import { spreadOf } from "../ranks.js";
import { canHold, newResult } from "../results.js";
import type { Setting } from "../setting.js";
import { openSpace, spreadOver } from "../spaces.js";

interface Placement {
  readonly space: Space;
  /** The matrix that is factored in its own memory, and the block that it is. */
  readonly direct?: { readonly home: DenseMatrix; readonly X: Block };
}

type Input = DenseLike | CsrLike;

function homeFor(
  matrix: Input,
  { backend, arithmetic }: Setting,
  spendable?: DenseMatrix,
): DenseMatrix | undefined {
  if (backend === "wasm") return spendable instanceof ArenaMatrix ? spendable : undefined;
  if (backend === "js" || arithmetic.field === "complex" || isCsr(matrix)) return undefined;
  if (spendable || matrix.rows < matrix.cols) return spendable;
  const Q = newResult(arithmetic, matrix.rows, matrix.cols);
  adviseHugePages(Q.data);
  return Q;
}

function nativeOver(
  home: DenseMatrix,
  matrix: Input,
  setting: Setting,
): { space: Space; X: Block } {
  const space = nativeSpace(home.rows, setting);
  const X = space.borrow(home);
  if (home === matrix) return { space, X };
  // A queued copy rides on the method's first pass, and its threads share the page faults.
  if (canHold(matrix, space.arithmetic)) space.copy(X, space.borrow(matrix));
  else space.write(X, matrix as DenseLike);
  return { space, X };
}

/** @param spendable - The matrix itself, if the method may work in it from the start. */
export function place(matrix: Input, setting: Setting, spendable?: DenseMatrix): Placement {
  const home = homeFor(matrix, setting, spendable);
  if (!home) return { space: openSpace(matrix.rows, setting, matrix.cols) };
  let X: Block | undefined;
  const open = (own: Setting): Space => {
    const over =
      own.backend === "wasm"
        ? wasmSpaceOver(home as ArenaMatrix, own)
        : nativeOver(home, matrix, own);
    X = over.X;
    return over.space;
  };
  const space = spreadOver(setting, open, matrix.cols);
  return { space, direct: X && { home, X: spreadOf(space)?.lift(X) ?? X } };
}
