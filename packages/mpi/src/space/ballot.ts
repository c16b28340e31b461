import { float64, Small } from "@orthoblock/core";
import type { Part } from "./combine.js";

/** A wish of one rank that rides on the next reduction, so that all learn of it at the same point. */
export class Ballot {
  private cast: boolean = false;
  private carried: boolean = false;

  /** See `SpreadSpace.vote`. */
  vote(yes: boolean): boolean {
    const { carried } = this;
    [this.cast, this.carried] = [!carried && (this.cast || yes), false];
    return carried;
  }

  get part(): Part {
    return { M: new Small(float64, 1, 1, Float64Array.of(Number(this.cast))), joined: "summed" };
  }

  count(votes: Small): void {
    this.carried ||= votes.data[0] > 0;
  }
}
