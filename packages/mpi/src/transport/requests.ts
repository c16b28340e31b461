// Calls that return at once, and the memory that MPI uses until they are complete.
import type { Library } from "./library.js";
import { Staging } from "./staging.js";

/** Waits for calls that are under way. What came is valid until the next ones start. Call it once. */
export type Arrival = () => Float64Array;

/** Starts calls, given the addresses of the words that come, those that go, and each request. */
type Start = (incoming: bigint, outgoing: bigint, request: (index: number) => bigint) => void;

export class Requests {
  private readonly spare: Staging[] = [];

  constructor(private readonly library: Library) {}

  /** Starts `count` calls, which send copies of `values` and receive `incoming` words. */
  start(count: number, incoming: number, values: readonly Float64Array[], calls: Start): Arrival {
    const { library } = this;
    const { handleBytes, noStatus } = library.abi;
    // If a call fails, MPI may still write to this memory, so it is then never used again.
    const staging = this.spare.pop() ?? new Staging();
    let end = count + incoming;
    staging.reserve(values.reduce((sum, { length }) => sum + length, end));
    const arrived = staging.words.subarray(count, end).fill(0);
    for (const words of values) {
      staging.words.set(words, end);
      end += words.length;
    }
    const request = (index: number): bigint => staging.address + BigInt(handleBytes * index);
    calls(staging.addressOf(count), staging.addressOf(count + incoming), request);
    return () => {
      if (count > 0) library.call("Waitall", count, staging.address, noStatus);
      this.spare.push(staging);
      return arrived;
    };
  }

  release(): void {
    for (const staging of this.spare.splice(0)) staging.release();
  }
}
