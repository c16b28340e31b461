// The n³ work on the factors of a matrix with many columns. In plain TypeScript it would take longer
// than all the passes over X, so it runs on the back end's kernels.
import { type Block, cholesky, loadBlock, rowsOf, Small, type Space } from "@orthoblock/core";

/** Columns that are factored in plain TypeScript. */
const PANEL: number = 64;

function staysPlain(space: Space, M: Small): boolean {
  return M.cols <= PANEL || space.backend === "js";
}

/** In an arithmetic that has kernels the words are plain numbers, and go in without another copy. */
function load(local: Space, { rows, cols, data, arithmetic }: Small): Block {
  return loadBlock(local, { rows, cols, data, field: arithmetic.field });
}

/** F·R */
export function wideProduct(space: Space, F: Small, R: Small): Small {
  if (staysPlain(space, R)) return F.times(R);
  return space.withLocal(F.rows, (local) => {
    const P = load(local, F);
    local.multiplyRight(P, R);
    const product = new Small(F.arithmetic, F.rows, R.cols);
    local.read(P, product.data);
    return product;
  });
}

function plainFactor(G: Small): Small | undefined {
  const { R, accepted } = cholesky(G);
  return accepted === G.cols ? R : undefined;
}

/** The R with RᴴR = G, if G is positive definite. It forms L = Rᴴ, a panel of columns at a time. */
export function wideCholesky(space: Space, G: Small): Small | undefined {
  if (staysPlain(space, G)) return plainFactor(G);
  return space.withLocal(G.rows, (local) => {
    const L = load(local, G);
    const R = new Small(G.arithmetic, G.rows, G.cols);
    for (let j = 0; j < G.cols; j += PANEL) {
      const width = Math.min(PANEL, G.cols - j);
      const diagonal = local.withTail(j, [L], (tail, [T]) => {
        const [known, panel] = [T.slice(0, j), T.slice(j, j + width)];
        const above = tail.reduce(rowsOf(known, 0, width))[0].adjoint();
        R.place(0, j, above);
        tail.subtractProduct(panel, known, above);
        const D = plainFactor(tail.reduce(rowsOf(panel, 0, width))[0]);
        if (D) tail.solveRight(panel, D);
        return D;
      });
      if (!diagonal) return undefined;
      R.place(j, j, diagonal);
    }
    return R;
  });
}
