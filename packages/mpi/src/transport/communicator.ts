import { InputError } from "@orthoblock/core";
import type { Handle } from "./abi.js";
import type { Backlog } from "./backlog.js";
import { checkLength, checkRank, checkValues } from "./checks.js";
import { type HandleCell, intFrom, type Library } from "./library.js";
import { type Combiner, orderedAllreduce } from "./ordered-operation.js";
import { type Arrival, Requests } from "./requests.js";

/** Numbers for one rank, or from one. */
export interface Message {
  readonly rank: number;
  readonly values: Float64Array;
}

/** A message to wait for, of at most `length` numbers. */
export interface Expected {
  readonly rank: number;
  readonly length: number;
}

/** What this rank has done through one communicator. */
export interface Traffic {
  /** Calls of MPI's collective functions. */
  collectives: number;
  /** Numbers that it gave to them. */
  collectiveWords: number;
  /** Rounds of point-to-point messages, each of which waits for the network once. */
  exchanges: number;
  /** Point-to-point messages that it sent, and the numbers in them. */
  messages: number;
  messageWords: number;
}

const DATA_TAG: number = 0;

/** A group of ranks that pass float64 numbers. Those also hold every index exactly. */
export class Communicator {
  readonly rank: number;
  readonly size: number;
  readonly traffic: Traffic = {
    collectives: 0,
    collectiveWords: 0,
    exchanges: 0,
    messages: 0,
    messageWords: 0,
  };
  private readonly requests: Requests;
  private state: "open" | "exchanging" | "freed" = "open";

  constructor(
    protected readonly library: Library,
    private readonly cell: HandleCell,
  ) {
    this.requests = new Requests(library);
    library.call("Comm_set_errhandler", cell[0], library.abi.errorsReturn);
    this.rank = intFrom(library, "Comm_rank", cell[0]);
    this.size = intFrom(library, "Comm_size", cell[0]);
  }

  /** @internal */
  get backlog(): Backlog {
    return this.library.backlog;
  }

  /** The sum of each rank's `values`, with the same bits on all of them. */
  sum(values: Float64Array): Float64Array {
    const { double, sum } = this.library.abi;
    const result = new Float64Array(this.counted(values).length);
    if (values.length === 0) return result;
    this.library.call("Allreduce", values, result, values.length, double, sum, this.handle);
    return result;
  }

  /**
   * Starts `sum`. The function that it returns waits for the result, and must be called once.
   *
   * @internal
   */
  startSum(values: Float64Array): () => Float64Array {
    const { library, handle } = this;
    const { double, sum } = library.abi;
    const { length } = this.counted(values);
    const arrival = this.requests.start(1, length, [values], (result, own, request) =>
      library.call("Iallreduce", own, result, length, double, sum, handle, request(0)),
    );
    return () => {
      library.backlog.settle();
      return arrival().slice();
    };
  }

  /** As `sum`, by any associative operation, which gets its operands in the order of the ranks. */
  combine(values: Float64Array, combiner: Combiner): Float64Array {
    if (this.counted(values).length === 0) return new Float64Array(0);
    return orderedAllreduce(this.library, this.handle, values, combiner);
  }

  /** Each rank's `values`, which are equally long, one after the other. */
  gather(values: Float64Array): Float64Array {
    const { double } = this.library.abi;
    const { length } = this.counted(values);
    const all = new Float64Array(length * this.size);
    if (length > 0)
      this.library.call("Allgather", values, length, double, all, length, double, this.handle);
    return all;
  }

  /** Overwrites `values` with those of rank `root`. */
  broadcast(values: Float64Array, root: number): Float64Array {
    checkRank("root", root, this.size);
    const { length } = this.counted(values);
    if (length > 0)
      this.library.call("Bcast", values, length, this.library.abi.double, root, this.handle);
    return values;
  }

  /** Sends number k to rank k, and returns the number from each rank. */
  transpose(values: Float64Array): Float64Array {
    const { double } = this.library.abi;
    if (this.counted(values).length !== this.size) {
      throw new InputError(`${this.size} ranks need as many numbers, got ${values.length}`);
    }
    const result = new Float64Array(this.size);
    this.library.call("Alltoall", values, 1, double, result, 1, double, this.handle);
    return result;
  }

  /**
   * Sends and receives messages, and runs `meanwhile`, which must not communicate, while they travel.
   * Returns the messages that came, one after the other, each filled up with zeros to its `length`.
   */
  exchange(
    sends: readonly Message[],
    expected: readonly Expected[],
    meanwhile?: () => void,
  ): Float64Array {
    this.backlog.settle();
    const arrival = this.startExchange(sends, expected);
    this.state = "exchanging";
    meanwhile?.();
    const words = arrival().slice();
    this.state = "open";
    return words;
  }

  /**
   * Starts `exchange`, for messages that have had their turn in the backlog.
   *
   * @internal
   */
  startExchange(sends: readonly Message[], expected: readonly Expected[]): Arrival {
    const { library, traffic, handle } = this;
    this.checkMessages(sends);
    for (const { rank, length } of expected) {
      checkRank("the sender", rank, this.size);
      checkLength("the length of a message", length);
    }
    const count = sends.length + expected.length;
    const incoming = expected.reduce((sum, { length }) => sum + length, 0);
    const outgoing = sends.map(({ values }) => values);
    traffic.exchanges += Math.min(count, 1);
    traffic.messages += sends.length;
    for (const { length } of outgoing) traffic.messageWords += length;
    return this.requests.start(count, incoming, outgoing, (into, from, request) => {
      let next = 0;
      const post = (call: "Isend" | "Irecv", at: bigint, rank: number, length: number): bigint => {
        library.call(call, at, length, library.abi.double, rank, DATA_TAG, handle, request(next++));
        return at + BigInt(8 * length);
      };
      expected.reduce((at, { rank, length }) => post("Irecv", at, rank, length), into);
      sends.reduce((at, { rank, values }) => post("Isend", at, rank, values.length), from);
    });
  }

  /**
   * Delivers messages that their receivers do not expect, at most one to each rank. All ranks must
   * call it. If none of them sends anything, it returns nothing on all of them.
   */
  deliver(sends: readonly Message[]): Message[] | undefined {
    this.checkMessages(sends);
    const [SILENT, NOT_TO_YOU] = [-2, -1];
    const lengths = new Float64Array(this.size).fill(sends.length > 0 ? NOT_TO_YOU : SILENT);
    for (const { rank, values } of sends) lengths[rank] = values.length;
    const announced = [...this.transpose(lengths)];
    if (announced.every((length) => length === SILENT)) return undefined;
    const expected = announced.flatMap((length, rank) => (length >= 0 ? { rank, length } : []));
    const all = this.exchange(sends, expected);
    let end = 0;
    return expected.map(({ rank, length }) => {
      end += length;
      return { rank, values: all.subarray(end - length, end) };
    });
  }

  /** Gives the communicator back to MPI. All its ranks must call it. */
  free(): void {
    this.checkOpen();
    this.library.call("Comm_free", this.cell);
    this.state = "freed";
    this.requests.release();
  }

  protected get handle(): Handle {
    this.checkOpen();
    return this.cell[0];
  }

  private checkOpen(): void {
    if (this.state === "freed") throw new InputError("these ranks have been freed");
    if (this.state === "exchanging")
      throw new InputError("these ranks cannot communicate while their exchange is unfinished");
  }

  private checkMessages(sends: readonly Message[]): void {
    for (const { rank, values } of sends) {
      checkRank("the receiver", rank, this.size);
      checkValues(values);
    }
  }

  private counted(values: Float64Array): Float64Array {
    checkValues(values);
    this.traffic.collectives += Math.min(values.length, 1);
    this.traffic.collectiveWords += values.length;
    return values;
  }
}
