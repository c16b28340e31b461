/** Rows in groups: group g holds `order[bounds[g]]` to `order[bounds[g + 1] - 1]`. @internal */
export interface Groups {
  readonly order: Int32Array;
  readonly bounds: Int32Array;
}

/** The rows of group `g`, as a view. Groups past the last are empty. @internal */
export function groupOf({ order, bounds }: Groups, g: number): Int32Array {
  return order.subarray(bounds[g] ?? order.length, bounds[g + 1]);
}

/** Where each label from 0 to `count - 1` would start if the labels were sorted, and their end. */
export function boundsOf(labels: ArrayLike<number>, count: number): Int32Array {
  const bounds = new Int32Array(count + 1);
  for (let k = 0; k < labels.length; k++) bounds[labels[k] + 1]++;
  for (let g = 0; g < count; g++) bounds[g + 1] += bounds[g];
  return bounds;
}

/** Groups the rows by their labels, from 0 to `count - 1`. Each group is in rising order. */
export function groupedBy(labels: Int32Array, count: number): Groups {
  const bounds = boundsOf(labels, count);
  const next = bounds.slice();
  const order = new Int32Array(labels.length);
  for (let i = 0; i < labels.length; i++) order[next[labels[i]]++] = i;
  return { order, bounds };
}

/** 0, 1, …, n − 1 */
export function naturalOrder(n: number): Int32Array {
  const order = new Int32Array(n);
  for (let i = 0; i < n; i++) order[i] = i;
  return order;
}
