import {
  type Block,
  InputError,
  loadBlock,
  matrixPowers,
  type Operator,
  type Powers,
  Random,
  readBlock,
  Small,
  type Space,
} from "@orthoblock/core";
import { noiseIn } from "../arnoldi/least-squares.js";
import type { GhostedMatrix } from "./ghosted-matrix.js";

/** The matrix whose row k is row `rows[k]` of `M`. */
function gathered(M: Small, rows: Int32Array): Small {
  return Small.of(M.arithmetic, rows.length, M.cols, (k, j) => M.get(rows[k], j));
}

function imageOf(space: Space, operator: Operator, x: Small): Small {
  const both = loadBlock(space, x.resized(x.rows, 2));
  try {
    operator.apply(both.column(0), both.column(1));
    return readBlock(space, both.column(1));
  } finally {
    space.release(both);
  }
}

/** M⁻¹·ones, which on the ghosts is the diagonal of M⁻¹. A random vector shows that M⁻¹ has no more there. */
function ghostDiagonal(space: Space, { source, ghosts, depth }: GhostedMatrix, M: Operator): Small {
  const { arithmetic, rows } = space;
  const { multiply, subtract, magnitude, from, one } = arithmetic;
  const random = new Random(0);
  const probe = Small.of(arithmetic, rows, 1, (i) => from(1 + random.uniform(i)));
  const diagonal = imageOf(
    space,
    M,
    Small.of(arithmetic, rows, 1, () => one),
  );
  const image = imageOf(space, M, probe);
  // M⁻¹ may be stored in float32.
  const tolerance = Math.max(noiseIn(arithmetic), 2 ** -20);
  for (const i of ghosts.map((k) => source[k])) {
    const error = subtract(image.get(i, 0), multiply(diagonal.get(i, 0), probe.get(i, 0)));
    if (magnitude(error) <= tolerance * image.magnitude(i, 0)) continue;
    throw new InputError(
      `the preconditioner is not diagonal in row ${i}, which another part reaches within ${depth} ` +
        "products; use jacobi, an underlap of that depth on the same parts, or powers plain",
    );
  }
  return diagonal;
}

/**
 * The communication-avoiding powers kernel of A·M⁻¹. Each part takes the start vector on its ghosts
 * once, and then makes up to `depth` vectors alone, repeating its neighbours' work on the ghosts. There
 * it knows only the diagonal of M⁻¹. The vectors are those of the plain kernel.
 *
 * @throws InputError unless M⁻¹ is diagonal on all ghost rows.
 * @see Boman, Heroux, Hoemmen, Rajamanickam, Tomov and Yamazaki, "Domain decomposition
 *   preconditioners for communication-avoiding Krylov methods on distributed GPUs", 2014, figure 5.
 */
export function ghostPowers(space: Space, matrix: GhostedMatrix, M?: Operator): Powers {
  const { depth, stacked, source, home, ghosts } = matrix;
  const diagonal = M && ghostDiagonal(space, matrix, M);

  function operatorOn(local: Space): Operator {
    const A = local.sparseProduct(stacked);
    if (!(M && diagonal)) return A;
    const Z = local.allocate(1);
    return {
      apply(X: Block, Y: Block): void {
        const x = readBlock(local, X);
        const z = gathered(imageOf(space, M, gathered(x, home)), source);
        for (const k of ghosts) {
          z.set(k, 0, x.arithmetic.multiply(diagonal.get(source[k], 0), x.get(k, 0)));
        }
        local.setRows(Z, 0, z);
        A.apply(Z, Y);
      },
    };
  }

  return (V, recurrence, scale) => {
    for (let done = 0; done < recurrence.length; done += depth) {
      const terms = recurrence.slice(done, done + depth);
      const first = V.cols - recurrence.length + done;
      const known = V.slice(first - (terms[0].delta === 0 ? 1 : 2), first);
      const exchanged = gathered(readBlock(space, known), source);
      const made = space.withLocal(stacked.rows, (local) => {
        const W = loadBlock(local, exchanged.resized(stacked.rows, known.cols + terms.length));
        matrixPowers(local, operatorOn(local), W, terms, scale);
        return readBlock(local, W.slice(known.cols));
      });
      space.setRows(V.slice(first, first + terms.length), 0, gathered(made, home));
    }
  };
}
