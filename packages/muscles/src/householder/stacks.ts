import { Small } from "@orthoblock/core";

/** Where parts of these heights start when they are stacked, and the stack's height. */
export function offsets(heights: readonly number[]): number[] {
  const starts = [0];
  for (const [k, height] of heights.entries()) starts.push(starts[k] + height);
  return starts;
}

/** One or more matrices, one above the other. */
export function stacked(parts: readonly Small[]): Small {
  const starts = offsets(parts.map(({ rows }) => rows));
  const stack = new Small(parts[0].arithmetic, starts[parts.length], parts[0].cols);
  for (const [k, part] of parts.entries()) stack.place(starts[k], 0, part);
  return stack;
}

export function unstacked(stack: Small, starts: readonly number[]): Small[] {
  return starts.slice(1).map((end, k) => stack.part(starts[k], 0, end - starts[k], stack.cols));
}

/** The numbers from `from` to `to - 1`. */
export function range(from: number, to: number): number[] {
  return Array.from({ length: to - from }, (_, k) => from + k);
}
