import { Header, Size, Step } from "../assembly/layout.js";
import { type Arena, type Region, roundUp } from "./arena.js";

import type { Partition } from "./partition.js";
import { operandEntryBytes, type PlannedStep } from "./step.js";
import type { Job } from "./threads/pool.js";
import { MOST_CHUNKS } from "./threads/protocol.js";

export interface Plan extends Partition {
  readonly steps: readonly PlannedStep[];

  /** Bytes of partial sums for each part, in whole cache lines. */
  readonly partialBytes: number;
  readonly threads: number;
}

/** Passes go to and fro, so that each starts on the rows that the last one left in the cache. */
let outwards: boolean = false;

function lines(bytes: number): number {
  return roundUp(bytes, Size.CacheLine);
}

function operandBytes({ operand, types }: PlannedStep): number {
  const entryBytes = operandEntryBytes(types);
  if (operand instanceof Uint32Array) return tableBytes(operand);
  if (operand instanceof Float64Array) return lines(operand.length * entryBytes);
  return operand && "room" in operand ? lines(operand.room * entryBytes) : 0;
}

function tableBytes(table: ArrayLike<number> | number | undefined): number {
  return typeof table === "object" ? lines(4 * table.length) : 0;
}

/** A plan written into the arena for the interpreter. Its owner frees `region`. */
export class Program implements Job {
  readonly region: Region;
  readonly program: number;
  readonly chunks: number;
  readonly threads: number;
  /** Address of the first part's partial sums. */
  readonly partials: number;
  private readonly scratch: number;
  private readonly scratchBytes: number;
  private next: number;

  constructor(
    private readonly arena: Arena,
    private readonly plan: Plan,
  ) {
    const { steps, bounds, partialBytes, threads } = plan;
    const parts = bounds.length - 1;
    const partsPerChunk = Math.ceil(parts / MOST_CHUNKS);
    this.chunks = Math.ceil(parts / partsPerChunk);
    this.threads = threads;

    const codeBytes = lines(4 * (Header.Length + steps.length * Step.Length));
    let [dataBytes, scratch, products] = [tableBytes(bounds), 0, 0];
    for (const step of steps) {
      dataBytes += operandBytes(step) + tableBytes(step.first);
      if (step.bandwidth) products++;
      scratch = Math.max(scratch, step.scratch ?? 0);
    }
    const arrivalBytes = lines(4 * products * parts);
    dataBytes += arrivalBytes;
    this.scratchBytes = Size.CacheLine + lines(scratch);
    const bytes = codeBytes + dataBytes + parts * partialBytes + threads * this.scratchBytes;
    this.region = arena.allocate(bytes, "the workspace");
    this.program = this.region.address;
    this.next = this.program + codeBytes;
    this.partials = this.take(parts * partialBytes);
    this.scratch = this.take(threads * this.scratchBytes);

    const { words } = arena;
    const header = this.program / 4;
    const arrivals = this.take(arrivalBytes);
    if (products > 0) words.fill(0, arrivals / 4, (arrivals + arrivalBytes) / 4);
    outwards = !outwards;
    words[header + Header.Outwards] = Number(outwards);
    words[header + Header.Arrivals] = arrivals;
    words[header + Header.Steps] = steps.length;
    words[header + Header.TileRows] = plan.tileRows;
    words[header + Header.Parts] = parts;
    words[header + Header.PartsPerChunk] = partsPerChunk;
    words[header + Header.Bounds] = this.writeTable(bounds);
    words[header + Header.Partials] = this.partials;
    words[header + Header.PartialBytes] = partialBytes;
    words[header + Header.Scratch] = this.scratch;
    words[header + Header.ScratchBytes] = this.scratchBytes;
    for (let k = 0; k < steps.length; k++) this.writeStep(steps[k], this.wordOfStep(k));
  }

  /** The address of the operand of step `k`. */
  operandOf(k: number): number {
    return this.arena.words[this.wordOfStep(k) + Step.M];
  }

  heartbeat(): number {
    let beats = 0;
    for (let thread = 0; thread < this.threads; thread++) {
      beats += Atomics.load(this.arena.words, (this.scratch + thread * this.scratchBytes) / 4);
    }
    return beats;
  }

  private wordOfStep(k: number): number {
    return this.program / 4 + Header.Length + k * Step.Length;
  }

  private take(bytes: number): number {
    this.next += bytes;
    return this.next - bytes;
  }

  private writeTable(table: ArrayLike<number>): number {
    const address = this.take(tableBytes(table));
    for (let k = 0; k < table.length; k++) this.arena.words[address / 4 + k] = table[k];
    return address;
  }

  private writeOperand(step: PlannedStep): number {
    const { operand } = step;
    if (operand && "address" in operand) return operand.address;
    if (operand instanceof Uint32Array) return this.writeTable(operand);
    const entryBytes = operandEntryBytes(step.types);
    const address = this.take(operandBytes(step));
    if (operand instanceof Float64Array)
      this.arena.entries(entryBytes).set(operand, address / entryBytes);
    return address;
  }

  private writeStep(step: PlannedStep, at: number): void {
    const { words } = this.arena;
    const { code, Y, X = Y, first = 0, second = 0, bandwidth = 0 } = step;
    words[at + Step.Code] = code;
    words[at + Step.Types] = step.types;
    words[at + Step.Planes] = step.planes;
    words[at + Step.Reach] = Math.ceil(bandwidth / this.plan.bounds[1]);
    words[at + Step.MostRows] = step.mostRows ?? this.plan.tileRows;
    words[at + Step.Y] = Y.address;
    words[at + Step.YStride] = Y.stride;
    words[at + Step.YCols] = Y.cols;
    words[at + Step.X] = X.address;
    words[at + Step.XStride] = X.stride;
    words[at + Step.XCols] = X.cols;
    words[at + Step.M] = this.writeOperand(step);
    words[at + Step.First] = typeof first === "number" ? first : this.writeTable(first);
    words[at + Step.Second] = second;
  }
}
