// Right-looking QR, wherever the matrix lies: in one space, or dealt out over a grid of ranks.

/** What is left of a matrix, from an entry of its diagonal on. */
export interface Trailing<Q> {
  /** Factors one or more of its leading columns, as panel number `index`. */
  factor(index: number): { readonly Q: Q; readonly width: number; readonly accepted: number };
  /** A ← QᴴA, on the columns to the right of that panel. */
  update(Q: Q, width: number): void;
}

/** Lends `work` the matrix from row and column `start` on. */
export type WithTrailing<Q> = (start: number, work: (A: Trailing<Q>) => void) => void;

/**
 * Factors panel after panel, each followed by the update of the columns to its right, until `count`
 * columns are done or one is rejected. These are Algorithms 16, 18 and 21 of Ballard et al. With a
 * sweep of its own as each panel's factorization, it is Algorithm 23.
 */
export function sweepPanels<Q>(
  count: number,
  withTrailing: WithTrailing<Q>,
): { panels: Q[]; accepted: number } {
  const panels: Q[] = [];
  let [done, isSound] = [0, true];
  while (isSound && done < count) {
    withTrailing(done, (A) => {
      const { Q, width, accepted } = A.factor(panels.length);
      panels.push(Q);
      done += accepted;
      isSound = accepted === width;
      if (isSound) A.update(Q, width);
    });
  }
  return { panels, accepted: done };
}
