// The entries of the random sketches, which every engine must reproduce. "Draw (i, c)" is the two
// words of Threefry with the counter (i, c) and the key (seed, stream). A set bit is a minus sign.
import { Random } from "../random.js";
import type { RandomSketch } from "./sketch.js";

type Kind<K> = Extract<RandomSketch, { kind: K }>;

/** Fills `values` with column i of a dense Θ, before scaling. */
export type DenseColumn = (i: number, values: Float64Array) => void;

function draws({ seed, stream }: RandomSketch): (i: number, c: number) => Uint32Array {
  const random = new Random(seed, stream);
  return (i, c) => random.bits(i + c * 2 ** 32);
}

/** ±1 from bit k mod 64 of a draw. */
function signAt(words: Uint32Array, k: number): number {
  return 1 - 2 * ((words[(k >>> 5) & 1] >>> (k & 31)) & 1);
}

/** ⌊word·count/2³²⌋, exactly: uniform below `count`. */
function below(count: number, word: number): number {
  return Math.floor(
    ((word >>> 16) * count + Math.floor(((word & 0xffff) * count) / 65536)) / 65536,
  );
}

/** The factor of every entry. It multiplies the finished sums. @internal */
export function sketchScale(sketch: RandomSketch): number {
  return 1 / Math.sqrt(sketch.kind === "sparseSign" ? sketch.nonzeros : sketch.size);
}

/** Entries 2c and 2c + 1 are the Box-Muller pair of draw (i, c). */
export function gaussianColumn(sketch: RandomSketch): DenseColumn {
  const draw = draws(sketch);
  return (i, values) => {
    for (let k = 0; k < sketch.size; k += 2) {
      const words = draw(i, k / 2);
      const radius = Math.sqrt(-2 * Math.log((words[0] + 0.5) / 2 ** 32));
      const angle = (2 * Math.PI * words[1]) / 2 ** 32;
      values[k] = radius * Math.cos(angle);
      if (k + 1 < sketch.size) values[k + 1] = radius * Math.sin(angle);
    }
  };
}

/** Entries 64c to 64c + 63 are the signs of draw (i, c). */
export function rademacherColumn(sketch: RandomSketch): DenseColumn {
  const draw = draws(sketch);
  return (i, values) => {
    for (let first = 0; first < sketch.size; first += 64) {
      const words = draw(i, first / 64);
      for (let k = first; k < Math.min(first + 64, sketch.size); k++) values[k] = signAt(words, k);
    }
  };
}

/**
 * Fills `slots` with the nonzeros of column i, each as twice its row, plus 1 for a minus sign.
 *
 * Nonzero e lies in its own band of rows, from ⌊e·d/ξ⌋ on, so the rows are distinct without any
 * rejection. Draw (i, c) serves nonzeros 4c to 4c + 3, by its first word, that word with its halves
 * swapped, its second word, and that with its halves swapped. Each picks among the band's slots.
 */
export function sparseColumn(sketch: Kind<"sparseSign">): (i: number, slots: Uint32Array) => void {
  const { size, nonzeros } = sketch;
  const draw = draws(sketch);
  const bands = Array.from(
    { length: nonzeros + 1 },
    (_, e) => 2 * Math.floor((e * size) / nonzeros),
  );
  return (i, slots) => {
    for (let first = 0; first < nonzeros; first += 4) {
      const words = draw(i, first / 4);
      for (let e = first; e < Math.min(first + 4, nonzeros); e++) {
        const word = words[(e >>> 1) & 1];
        const bits = e & 1 ? (word << 16) | (word >>> 16) : word;
        slots[e] = bands[e] + below(bands[e + 1] - bands[e], bits);
      }
    }
  };
}

/**
 * The rows of the Hadamard matrix that an SRHT keeps. They are distinct: step k of a Fisher-Yates
 * shuffle takes the first word of draw (k, 1).
 * @internal
 */
export function hadamardRows(sketch: Kind<"hadamard">): Uint32Array {
  const draw = draws(sketch);
  const moved = new Map<number, number>();
  return Uint32Array.from({ length: sketch.size }, (_, k) => {
    const place = k + below(sketch.order - k, draw(k, 1)[0]);
    const row = moved.get(place) ?? place;
    moved.set(place, moved.get(k) ?? k);
    return row;
  });
}

/**
 * Θ(k, i) = ofRow(⌊i/order⌋, k)·H(r, i mod order)·ofColumn(i), where r is entry k of `hadamardRows`
 * and H(r, i) is −1 to the number of bits that r and i share.
 */
export function hadamardSigns(sketch: Kind<"hadamard">): {
  ofColumn(i: number): number;
  ofRow(block: number, k: number): number;
} {
  const draw = draws(sketch);
  return {
    ofColumn: (i) => signAt(draw(i >>> 6, 0), i),
    ofRow: (block, k) => (block === 0 ? 1 : signAt(draw(block, 2 + (k >>> 6)), k)),
  };
}
