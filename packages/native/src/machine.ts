import type { FloatArray } from "@orthoblock/core";
import { type Region, Size, type Work } from "@orthoblock/kernels";
import {
  type Call,
  INSTRUCTION_SETS,
  KernelMachine,
  MOST_THREADS,
} from "@orthoblock/kernels/internal";
import { Addresses } from "./addresses.js";
import type { InstructionSet } from "./instruction-sets.js";
import type { Runtime } from "./runtime.js";

/** Multiply-adds below which a pass is not worth waking a worker for. */
const LEAST_SHARED_COST: number = 1e6;
/** With so few columns, one register block takes them all. */
const WIDEST_STREAMED: number = 6;

/** The kernels in the addon, on typed arrays of their own. */
export class NativeMachine extends KernelMachine {
  readonly backend: string = "native";
  readonly hasLastingViews: boolean = true;
  readonly locator: Addresses = new Addresses();
  protected readonly instructionSet: number;

  constructor(
    private readonly runtime: Runtime,
    instructionSet: InstructionSet,
    private readonly leastSharedCost: number = LEAST_SHARED_COST,
  ) {
    super();
    this.instructionSet = INSTRUCTION_SETS.indexOf(instructionSet);
  }

  allocate(bytes: number, what: string): Region {
    return { address: this.locator.add(this.runtime.spares.take(bytes, what)), bytes };
  }

  view(address: number, entryBytes: number, length: number): FloatArray {
    return this.locator.view(address, entryBytes, length);
  }

  threadsFor(cost: number, wanted: number): number {
    return cost < this.leastSharedCost ? 1 : Math.max(1, Math.min(wanted, MOST_THREADS));
  }

  /** A tile of a block must stay in the cache while the next is prefetched. */
  override tileRowsOf({ steps }: Work): number {
    return steps.some(({ Y }) => Y.cols > WIDEST_STREAMED) ? Size.Segment : 4 * Size.Segment;
  }

  protected release({ address }: Region): void {
    this.runtime.spares.give(this.locator.remove(address) as Float64Array);
  }

  protected perform({ words, arrays }: Call): void {
    this.runtime.addon.perform(words, ...arrays);
  }
}
