/** What all random sketches have. The seed and the stream are the key of their `Random`. */
interface Drawn {
  /** d, the number of rows of Θ. */
  readonly size: number;
  readonly seed: number;
  readonly stream: number;
}

/** A random d×n matrix that an engine applies. sketch-entries.ts defines its entries. */
export type RandomSketch = Drawn &
  (
    | { readonly kind: "gaussian" }
    | { readonly kind: "rademacher" }
    /** CountSketch has one nonzero in a column. */
    | { readonly kind: "sparseSign"; readonly nonzeros: number }
    /** An SRHT of each `order` rows, a power of two that is at least `size`. */
    | { readonly kind: "hadamard"; readonly order: number }
  );

/**
 * The description of a real matrix Θ with few rows that nearly keeps the norms of a subspace. It is
 * plain data: Θ is never stored, and its column i depends on this and the global row i alone.
 */
export type Sketch =
  | RandomSketch
  | { readonly kind: "identity" }
  /** second·first */
  | { readonly kind: "sequence"; readonly first: Sketch; readonly second: Sketch }
  /** Ψ: the first `rows` rows as they are, above the sketch of the others by `rest`. */
  | { readonly kind: "keep"; readonly rows: number; readonly rest: Sketch };

/** The number of rows of ΘX, if X has `rows` rows. */
export function sketchSize(sketch: Sketch, rows: number): number {
  switch (sketch.kind) {
    case "identity":
      return rows;
    case "sequence":
      return sketchSize(sketch.second, sketchSize(sketch.first, rows));
    case "keep":
      return sketch.rows + sketchSize(sketch.rest, rows);
    default:
      return sketch.size;
  }
}
