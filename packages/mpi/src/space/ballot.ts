import { float64, Small } from "@orthoblock/core";
import type { Part } from "./combine.js";

/** A wish of one rank that rides on the next reduction, so that all learn of it at the same point. */
export class Ballot {
  private cast: boolean = false;
  private carried: boolean = false;
  private reported: number = 0;

  /** See `SpreadSpace.vote`. */
  vote(yes: boolean): boolean {
    const { carried } = this;
    [this.cast, this.carried] = [!carried && (this.cast || yes), false];
    if (carried) this.reported++;
    return carried;
  }

  /** This rank's part of a reduction, and what to do with its sum. */
  open(): [part: Part, count: (votes: Small) => void] {
    const { reported } = this;
    const M = new Small(float64, 1, 1, Float64Array.of(Number(this.cast)));
    const count = (votes: Small): void => {
      // A later reduction may have overtaken this one, with the same yes.
      this.carried ||= votes.data[0] > 0 && reported === this.reported;
    };
    return [{ M, joined: "summed" }, count];
  }
}
