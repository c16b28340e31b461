/** A binary heap of column numbers that gives the least first. */
export class ColumnQueue {
  size: number = 0;
  private readonly heap: Int32Array;

  constructor(capacity: number) {
    this.heap = new Int32Array(capacity);
  }

  push(column: number): void {
    const { heap } = this;
    let at = this.size++;
    for (; at > 0 && heap[(at - 1) >> 1] > column; at = (at - 1) >> 1) {
      heap[at] = heap[(at - 1) >> 1];
    }
    heap[at] = column;
  }

  pop(): number {
    const { heap } = this;
    const least = heap[0];
    const size = --this.size;
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && heap[child + 1] < heap[child]) child++;
      if (heap[size] <= heap[child]) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = heap[size];
    return least;
  }
}
