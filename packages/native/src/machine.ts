import {
  type CsrLike,
  type FloatArray,
  isCsr,
  partsOf,
  type Small,
  type SparseTriangle,
} from "@orthoblock/core";
import { type ArenaSparse, type Machine, type Region, Size, type Work } from "@orthoblock/kernels";
import { MOST_THREADS, refusal } from "./addon.js";
import { Addresses } from "./addresses.js";
import { INSTRUCTION_SETS, type InstructionSet } from "./instruction-sets.js";
import { Program, smallBytesOf } from "./program.js";
import type { Runtime } from "./runtime.js";

/** Multiply-adds below which a pass is not worth waking a worker for. */
const LEAST_SHARED_COST: number = 1e6;
/** With so few columns, one register block takes them all. */
const WIDEST_STREAMED: number = 6;
/** Marks the region of a sparse matrix, whose address is its number in the addon. */
const IN_ADDON: number = -1;

/**
 * Blocks are read many times, so a tile of them must stay in the cache while the next is fetched.
 * Vectors meet each entry once, and memory is fastest in long runs. Tiles change no bit.
 */
function tileRowsFor({ steps }: Work): number {
  return steps.some(({ Y }) => Y.cols > WIDEST_STREAMED) ? Size.Segment : 4 * Size.Segment;
}

function integers(values: ArrayLike<number>): Int32Array {
  if (values instanceof Int32Array) return values;
  const narrowed = new Int32Array(values);
  // What does not fit must not wrap around to a valid index.
  for (let k = 0; k < values.length; k++) if (narrowed[k] !== values[k]) narrowed[k] = -1;
  return narrowed;
}

function doubles(values: ArrayLike<number>): Float64Array {
  return values instanceof Float64Array ? values : new Float64Array(values);
}

/** Runs the planner's steps in the addon. */
export class NativeMachine implements Machine {
  readonly backend: string = "native";
  readonly chainsProducts: boolean = true;
  readonly addresses: Addresses = new Addresses();

  constructor(
    private readonly runtime: Runtime,
    private readonly instructionSet: InstructionSet,
    private readonly leastSharedCost: number = LEAST_SHARED_COST,
  ) {}

  allocate(bytes: number, what: string): Region {
    return { address: this.addresses.add(this.runtime.spares.take(bytes, what)), bytes };
  }

  free({ address, bytes }: Region): void {
    if (bytes === IN_ADDON) this.runtime.addon.unload(Float64Array.of(address));
    else this.runtime.spares.give(this.addresses.remove(address) as Float64Array);
  }

  view(address: number, entryBytes: number, length: number): FloatArray {
    return this.addresses.view(address, entryBytes, length);
  }

  load(source: CsrLike | SparseTriangle, entryBytes: number, threads: number): ArenaSparse {
    const { rows, indptr, indices, data, field } = isCsr(source) ? source : source.strict;
    const shape = isCsr(source) ? 0 : source.shape === "lower" ? 1 : 2;
    const diagonal = (!isCsr(source) && source.inverseDiagonal) || [];
    const [planes, single] = [partsOf(field), Number(entryBytes === 4)];
    const form = Float64Array.of(rows, planes, shape, single, Math.min(threads, MOST_THREADS));
    const arrays = [integers(indptr), integers(indices), doubles(data), doubles(diagonal)] as const;
    try {
      this.runtime.addon.load(form, ...arrays);
    } catch (cause) {
      throw refusal(cause, "the sparse matrix");
    }
    const [address, bandwidth] = form;
    return { region: { address, bytes: IN_ADDON }, planes, entries: indptr[rows], bandwidth };
  }

  run(work: Work): Small[] {
    const { addon, spares } = this.runtime;
    const header = {
      instructionSet: INSTRUCTION_SETS.indexOf(this.instructionSet),
      threads: work.cost < this.leastSharedCost ? 1 : Math.min(work.threads, MOST_THREADS),
      tileRows: tileRowsFor(work),
    };
    const small = spares.take(Math.max(smallBytesOf(work), 2 ** 14), "the workspace");
    try {
      const program = new Program(work, header, this.addresses, small);
      try {
        addon.run(program.words, small, ...program.tall);
      } catch (cause) {
        throw refusal(cause, "a pass over the rows");
      }
      return program.answers();
    } finally {
      spares.give(small);
    }
  }
}
