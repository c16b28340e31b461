import type { Coarsening, Strength } from "../parts.js";
import { predictEntries, product } from "../product.js";
import { arraysOf, asProduct, trimmed } from "../set-up.js";
import { scaledStrength } from "../strength.js";

/** Of A·P over A. In a graph of small diameter, a smoothed P would make the coarse matrix dense. */
const MOST_GROWTH: number = 3;

/**
 * Joins strongly connected nodes, fits the near null space to each aggregate, and smooths the result by
 * one step of damped Jacobi.
 *
 * @see Vaněk, Mandel and Brezina, "Algebraic multigrid by smoothed aggregation for second and fourth
 *   order elliptic problems", 1996.
 */
export function smoothedAggregation(strength: Strength = scaledStrength()): Coarsening {
  return (level) => {
    const { A, blockSize, nearNullSpace, relaxation, setUp } = level;
    const S = strength(level);
    const aggregates = setUp.integers(A.rows / blockSize);
    const { count } = setUp.call("aggregateNodes", { ...arraysOf(S), blockSize, aggregates }, 0);

    const vectors = nearNullSpace?.cols ?? 1;
    const T = setUp.matrix(A.rows, count * vectors, A.rows * vectors);
    const coarse = new Float64Array(vectors > 1 ? T.cols * vectors : 0);
    const fine = nearNullSpace?.data ?? new Float64Array(0);
    const sizes = { blockSize, vectors, count };
    setUp.call("fitAggregates", { ...sizes, aggregates, fine, coarse, ...asProduct(T) }, 0);

    const omega = ((4 / 3) * relaxation.damping) / relaxation.radius;
    const smoothed = product(setUp, S, trimmed(T), { factor: omega, adds: true }); // (I − ωD⁻¹Ã)·T
    const mostEntries = (MOST_GROWTH * A.indices.length * vectors) / blockSize;
    const P = predictEntries(setUp, A, smoothed) <= mostEntries ? smoothed : trimmed(T);
    setUp.takeBack(S.data, aggregates, P === smoothed ? T : smoothed);
    const held = vectors > 1 ? { rows: T.cols, cols: vectors, data: coarse } : undefined;
    return { P, blockSize: vectors, nearNullSpace: held };
  };
}
