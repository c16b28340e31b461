import type { Arithmetic, CsrLike, Operator, Ranks, Small } from "@orthoblock/core";
import type { Communicator } from "../transport/communicator.js";
import { Ballot } from "./ballot.js";
import type { Layout } from "./layout.js";

interface Loaded {
  readonly range: Layout;
  readonly domain: Layout;
  readonly arithmetic: Arithmetic;
  readonly product: Operator;
}

/** What all views, tails and siblings of one distributed space have in common. */
export class Shared {
  reductions: number = 0;
  readonly ballot: Ballot = new Ballot();
  readonly loaded: WeakMap<CsrLike, Loaded> = new WeakMap();
  private readonly underWay: Set<() => Small[]> = new Set();

  /** @param ghostDepth - The most sparse products that may follow one exchange. */
  constructor(
    readonly communicator: Communicator & Ranks,
    readonly ghostDepth: number,
    private readonly onReduction?: (reductions: number) => void,
  ) {}

  /** Counts the reduction that gave `answers`. */
  counted<T>(answers: T): T {
    this.reductions++;
    this.onReduction?.(this.reductions);
    return answers;
  }

  /** `finish`, called at most once, and at the latest on closing. */
  awaited(finish: () => Small[]): () => Small[] {
    let answers: Small[] | undefined;
    const once = (): Small[] => {
      this.underWay.delete(once);
      answers ??= finish();
      return answers;
    };
    this.underWay.add(once);
    return once;
  }

  /** Completes all communication, for other ranks may be waiting for this one's part in it. */
  close(): void {
    this.communicator.backlog.settle();
    for (const finish of this.underWay) finish();
  }
}
