import { type BlockFactor, project, Small } from "@orthoblock/core";

/** Modified Gram-Schmidt by rows: each finished block is removed from all later ones at once. */
export const rightLooking: BlockFactor = (space, X, widths, { muscle, firstMuscle = muscle }) => {
  const R = new Small(X.arithmetic, X.cols, X.cols);
  let from = 0;
  for (const width of widths) {
    const [Q, rest] = [X.slice(from, from + width), X.slice(from + width)];
    const { R: D, accepted } = (from === 0 ? firstMuscle : muscle).factor(space, Q);
    R.place(from, from, D);
    if (accepted < width) return { R, accepted: from + accepted };
    if (rest.cols > 0) R.place(from, from + width, project(space, [Q], rest)[0]);
    from += width;
  }
  return { R, accepted: X.cols };
};
