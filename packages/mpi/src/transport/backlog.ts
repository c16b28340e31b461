/**
 * The messages that wait in a space's queue. Each rank runs its queue when it sees fit, so another may
 * be waiting for them already. They must therefore leave before this process waits for anything else.
 */
export class Backlog {
  private queue?: object;
  private flush?: () => void;
  private count: number = 0;

  /**
   * Notes a round of messages in `queue`, and returns what to call once it is done. Only one queue has
   * any at a time, so they travel in the order of the program on all ranks.
   */
  add(queue: object | undefined, flush: () => void): () => void {
    if (queue !== this.queue) this.settle();
    [this.queue, this.flush] = [queue, flush];
    this.count++;
    return () => {
      if (--this.count === 0) this.forget();
    };
  }

  /** Sends and receives all that waits. */
  settle(): void {
    try {
      this.flush?.();
    } finally {
      this.forget();
    }
  }

  private forget(): void {
    [this.queue, this.flush, this.count] = [undefined, undefined, 0];
  }
}
