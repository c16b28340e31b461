import type { CsrLike } from "@orthoblock/core";
import type { Groups } from "../groups.js";

type Pattern = Pick<CsrLike, "rows" | "indptr" | "indices">;

/** Searches along the edges i → j of a pattern. Each search costs only what it reaches. */
export class BreadthFirst {
  private readonly queue: Int32Array;
  /** The last search that reached each row. */
  private readonly reachedIn: Int32Array;
  private searches: number = 0;

  constructor(private readonly pattern: Pattern) {
    this.queue = new Int32Array(pattern.rows);
    this.reachedIn = new Int32Array(pattern.rows);
  }

  wasEverReached(i: number): boolean {
    return this.reachedIn[i] > 0;
  }

  /**
   * The rows by their distance from the distinct rows `seeds`, up to `depth`, with no empty level.
   * The next search overwrites the result.
   */
  levels(seeds: ArrayLike<number>, depth: number = Number.POSITIVE_INFINITY): Groups {
    const { queue, reachedIn } = this;
    const search = ++this.searches;
    queue.set(seeds);
    for (let k = 0; k < seeds.length; k++) reachedIn[seeds[k]] = search;

    const bounds = [0, seeds.length];
    for (let level = 0; level < depth; level++) {
      const end = this.expand(bounds[level], bounds[level + 1]);
      if (end === bounds[level + 1]) break;
      bounds.push(end);
    }
    return { order: queue.subarray(0, bounds.at(-1)), bounds: new Int32Array(bounds) };
  }

  /** Queues the new neighbours of one level, and returns where they end. */
  private expand(from: number, to: number): number {
    const { queue, reachedIn, searches } = this;
    const { indptr, indices } = this.pattern;
    let end = to;
    for (let p = from; p < to; p++) {
      for (let k = indptr[queue[p]], last = indptr[queue[p] + 1]; k < last; k++) {
        const j = indices[k];
        if (reachedIn[j] === searches) continue;
        reachedIn[j] = searches;
        queue[end++] = j;
      }
    }
    return end;
  }
}
