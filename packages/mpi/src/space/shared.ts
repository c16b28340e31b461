import type { Arithmetic, CsrLike, Operator, Ranks, Space } from "@orthoblock/core";
import type { Communicator } from "../transport/communicator.js";
import { Ballot } from "./ballot.js";
import type { Layout } from "./layout.js";

/** What all views and tails of one distributed space have in common. */
export class Shared {
  reductions: number = 0;
  readonly ballot: Ballot = new Ballot();
  readonly loaded: WeakMap<CsrLike, { layout: Layout; arithmetic: Arithmetic; product: Operator }> =
    new WeakMap();
  private readonly companions: Space[] = [];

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

  /** Makes a local space, such as that of the ghost rows, close with the distributed one. */
  keep(companion: Space): Space {
    this.companions.push(companion);
    return companion;
  }

  close(): void {
    for (const companion of this.companions.splice(0)) companion.close();
  }
}
