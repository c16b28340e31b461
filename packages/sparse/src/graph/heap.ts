/** A binary heap of the indices 0 to `capacity - 1`, least key first, whose keys may change. */
export class IndexHeap {
  size: number = 0;
  private readonly indices: Int32Array;
  private readonly keys: Float64Array;
  /** Of each index in the heap, or −1. */
  private readonly place: Int32Array;

  constructor(capacity: number) {
    this.indices = new Int32Array(capacity);
    this.keys = new Float64Array(capacity);
    this.place = new Int32Array(capacity).fill(-1);
  }

  get leastKey(): number {
    return this.size > 0 ? this.keys[0] : Number.POSITIVE_INFINITY;
  }

  /** Adds `index`, or changes its key. Among equal keys the latest tends to come first. */
  set(index: number, key: number): void {
    this.settle(this.place[index] < 0 ? this.size++ : this.place[index], index, key);
  }

  pop(): number {
    const least = this.indices[0];
    if (--this.size > 0) this.settle(0, this.indices[this.size], this.keys[this.size]);
    this.place[least] = -1;
    return least;
  }

  clear(): void {
    while (this.size > 0) this.place[this.indices[--this.size]] = -1;
  }

  /** Moves the hole at `start` up or down to where `key` belongs, and fills it. */
  private settle(start: number, index: number, key: number): void {
    const { indices, keys, size } = this;
    let at = start;
    for (let parent = (at - 1) >> 1; at > 0 && key <= keys[parent]; parent = (at - 1) >> 1) {
      this.put(at, indices[parent], keys[parent]);
      at = parent;
    }
    for (let child = 2 * at + 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && keys[child + 1] < keys[child]) child++;
      if (key <= keys[child]) break;
      this.put(at, indices[child], keys[child]);
      at = child;
    }
    this.put(at, index, key);
  }

  private put(at: number, index: number, key: number): void {
    this.indices[at] = index;
    this.keys[at] = key;
    this.place[index] = at;
  }
}
