import {
  type Block,
  type CsrLike,
  loadBlock,
  partsOf,
  readBlock,
  Small,
  type Space,
  scaleBy,
} from "@orthoblock/core";
import { type Groups, ghostLevels, type Partition } from "@orthoblock/sparse";
import { perform, type Steps } from "../driver/steps.js";
import { plainPowers } from "./matrix-powers.js";
import type { Recurrence } from "./recurrence.js";

/** Some rows of A, with all that they need for several products. */
export interface GhostedPart {
  /** Its own rows, and then its ghosts by their distance. */
  readonly rows: Int32Array;
  readonly own: number;
  /** A on those rows, in their numbering. The farthest ghosts are only read, so their rows are empty. */
  readonly A: CsrLike;
}

/** A matrix cut into parts that can each take `depth` products after one exchange. */
export interface GhostedMatrix {
  readonly depth: number;
  readonly parts: readonly GhostedPart[];
}

/** @param place - Scratch, with an entry for each row of A. */
function partOf(A: CsrLike, { order, bounds }: Groups, place: Int32Array): GhostedPart {
  const words = partsOf(A.field);
  const multiplied = bounds[bounds.length - 2];
  const indptr = new Int32Array(order.length + 1);
  for (const [k, i] of order.entries()) {
    place[i] = k;
    indptr[k + 1] = indptr[k] + (k < multiplied ? A.indptr[i + 1] - A.indptr[i] : 0);
  }
  const indices = new Int32Array(indptr[order.length]);
  const data = new Float64Array(indices.length * words);
  for (let k = 0; k < multiplied; k++) {
    for (let to = indptr[k], from = A.indptr[order[k]]; to < indptr[k + 1]; to++, from++) {
      indices[to] = place[A.indices[from]];
      for (let w = 0; w < words; w++) data[to * words + w] = A.data[from * words + w];
    }
  }
  const shape = { rows: order.length, cols: order.length, field: A.field };
  return { rows: order, own: bounds[1], A: { ...shape, indptr, indices, data } };
}

export function withGhosts(A: CsrLike, partition: Partition, depth: number): GhostedMatrix {
  const place = new Int32Array(A.rows);
  return {
    depth,
    parts: ghostLevels(A, partition, depth).map((levels) => partOf(A, levels, place)),
  };
}

/** Copies the leading `count` rows of a part between its matrix and the whole one. */
function exchange(
  whole: Small,
  part: Small,
  rows: Int32Array,
  count: number,
  way: "gather" | "scatter",
): void {
  const { words } = whole.arithmetic;
  for (let j = 0; j < part.cols; j++) {
    for (let k = 0; k < count; k++) {
      const [global, local] = [(rows[k] + j * whole.rows) * words, (k + j * part.rows) * words];
      for (let w = 0; w < words; w++) {
        if (way === "gather") part.data[local + w] = whole.data[global + w];
        else whole.data[global + w] = part.data[local + w];
      }
    }
  }
}

/** The vectors that follow `known`, on all rows of a part. They are right on its own rows. */
function powersOnPart(
  local: Space,
  A: CsrLike,
  scale: number,
  known: Small,
  recurrence: Recurrence,
): Small {
  const product = local.sparseProduct(A);
  const V = loadBlock(local, known.resized(known.rows, known.cols + recurrence.length));
  const powers = plainPowers(local, function* (X, Y): Steps {
    yield { operator: product, X, Y };
    scaleBy(local, Y, scale);
  });
  perform(powers(V, recurrence));
  return readBlock(local, V.slice(known.cols));
}

/**
 * The communication-avoiding `MatrixPowers` of scale·A. Each part takes the start vector on its ghosts
 * once, and then makes up to `depth` vectors alone, repeating its neighbours' work on the ghosts. So a part
 * that fits the cache is read from memory once. The vectors are those of the plain kernel.
 *
 * @see Yamazaki, Anzt, Tomov, Hoemmen and Dongarra, "Improving the performance of CA-GMRES on
 *   multicores with multiple GPUs", 2014, figure 4.
 */
export function ghostPowers(
  space: Space,
  { depth, parts }: GhostedMatrix,
  scale: number,
  V: Block,
  recurrence: Recurrence,
): void {
  for (let done = 0; done < recurrence.length; done += depth) {
    const terms = recurrence.slice(done, done + depth);
    const first = V.cols - recurrence.length + done;
    const known = readBlock(space, V.slice(first - (terms[0].delta === 0 ? 1 : 2), first));
    const made = new Small(V.arithmetic, V.rows, terms.length);
    for (const { rows, own, A } of parts) {
      const start = new Small(V.arithmetic, rows.length, known.cols);
      exchange(known, start, rows, rows.length, "gather");
      const vectors = space.withLocal(rows.length, (local) =>
        powersOnPart(local, A, scale, start, terms),
      );
      exchange(made, vectors, rows, own, "scatter");
    }
    space.setRows(V.slice(first, first + terms.length), 0, made);
  }
}
