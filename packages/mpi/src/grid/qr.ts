import { InputError } from "@orthoblock/core";
import { checkCounts, checkKnown } from "./checks.js";
import type { Direction } from "./form.js";
import { Grid, type GridMatrix } from "./grid.js";
import { type GridMethodOptions, gridMethodOf } from "./methods.js";
import { panelGroups } from "./panel.js";
import { PanelStore } from "./panel-store.js";
import { applyOnGrid, factorOnGrid, type Plan } from "./sweeps.js";
import { arithmeticFor, transformed, type WorkspaceOptions } from "./workspace.js";

export interface GridQrOptions extends GridMethodOptions, WorkspaceOptions {}

/** A = Q·[R; 0] for an m×n matrix, with k = min(m, n). All ranks must make each call. */
export interface GridQr {
  /** k×n and upper triangular. Its diagonal is real and not negative. */
  readonly R: GridMatrix;
  /** The leading k columns of Q. */
  formQ(): GridMatrix;
  /** QB, with the whole m×m Q. */
  apply(B: GridMatrix<ArrayLike<number>>): GridMatrix;
  /** QᴴB */
  applyAdjoint(B: GridMatrix<ArrayLike<number>>): GridMatrix;
}

const KEYS: readonly string[] = ["skeleton", "muscle", "panels", "threads", "openSpace"];

function identity({ down, across }: Grid, rows: number, cols: number): GridMatrix {
  const [height, width] = [down.before(rows), across.before(cols)];
  const data = new Float64Array(height * width);
  for (const [j, index] of across.indices(cols).entries()) {
    if (down.ownerOf(index) === down.place) data[down.before(index) + j * height] = 1;
  }
  return { rows, cols, own: { rows: height, cols: width, data } };
}

function factor(grid: Grid, A: GridMatrix<ArrayLike<number>>, options: GridQrOptions): GridQr {
  checkKnown(options, KEYS);
  checkCounts(1, { threads: options.threads ?? 1 });
  const method = gridMethodOf(options);
  grid.check(A, "A", { "the method": method.id, panels: method.panels });
  const { rows, cols } = A;
  const { field } = A.own;
  const diagonal = Math.min(rows, cols);
  const workspace = { ...options, grid, arithmetic: arithmeticFor(field) };
  const groups = panelGroups(grid, rows, cols, method.panels);
  const store = new PanelStore(method.form, workspace.arithmetic);
  const plan: Plan = { grid, method, groups, store };
  const R = transformed(workspace, A, "A", (local, X) => factorOnGrid(plan, local, X), diagonal);

  function times(
    direction: Direction,
    B: GridMatrix<ArrayLike<number>>,
    isIdentity?: boolean,
  ): GridMatrix {
    grid.check(B, "B", { "the call": isIdentity ? "formQ" : direction });
    if (B.rows !== rows) throw new InputError(`B has ${B.rows} rows, but A has ${rows}`);
    const arithmetic = arithmeticFor(field, B.own.field);
    return transformed({ ...workspace, arithmetic }, B, "B", (local, X) =>
      applyOnGrid(plan, local, X, direction, isIdentity),
    );
  }

  const { ranks } = grid;
  return {
    R,
    formQ: () => ranks.together(() => times("apply", identity(grid, rows, diagonal), true)),
    apply: (B) => ranks.together(() => times("apply", B)),
    applyAdjoint: (B) => ranks.together(() => times("applyAdjoint", B)),
  };
}

/**
 * The QR factorization of a matrix of any shape on a grid, with Q left implicit. `A` stays unchanged.
 * Bad input on any rank ends the job.
 *
 * @throws BreakdownError on all ranks, if a muscle that the caller chose breaks down.
 * @see Ballard et al., "Reconstructing Householder vectors from tall-skinny QR", 2015, Section 5.
 * @example
 * const { R, formQ } = gridQr(grid, grid.cut(A), { skeleton: "caqr-hr", panels: 4 });
 */
export function gridQr(
  grid: Grid,
  A: GridMatrix<ArrayLike<number>>,
  options: GridQrOptions = {},
): GridQr {
  if (!(grid instanceof Grid)) throw new InputError("grid must come from gridOf()");
  return grid.ranks.together(() => factor(grid, A, options));
}
