// A pass as the addon reads it: c/program.c takes the words in the order in which they are written.
import type { FloatArray, Small } from "@orthoblock/core";
import {
  Code,
  operandEntryBytes,
  type PlannedStep,
  type RealColumns,
  roomOf,
  roundUp,
  Size,
  Sketch,
  Types,
  type Work,
} from "@orthoblock/kernels";
import { type Addresses, offsetOf } from "./addresses.js";

/** In the order of c/step.h. */
const CODES: readonly Code[] = [
  Code.Clear,
  Code.Copy,
  Code.SetRows,
  Code.Scale,
  Code.SubtractProduct,
  Code.SolveRight,
  Code.MultiplyRight,
  Code.MultiplyLeaves,
  Code.FactorLeaves,
  Code.SparseProduct,
  Code.SparseSolve,
  Code.Inner,
  Code.InnerDoubled,
  Code.Norms,
  Code.Gaussian,
  Code.Rademacher,
  Code.SparseSign,
  Code.Hadamard,
];

const MOST_WORDS_A_STEP: number = 24;
/** Room for the words of any usual pass. The addon is done with them when it returns. */
let usualWords: Float64Array | undefined;

/** How the addon is to run a pass. */
export interface Header {
  /** Its place in `INSTRUCTION_SETS`. */
  readonly instructionSet: number;
  readonly threads: number;
  readonly tileRows: number;
}

function operandBytes(step: PlannedStep): number {
  const { operand, types } = step;
  const entries = ArrayBuffer.isView(operand) ? operand.length : roomOf(step);
  return roundUp(entries * operandEntryBytes(types), Size.CacheLine);
}

/** The bytes that a pass needs for its sums and its small operands. */
export function smallBytesOf({ steps, partialBytes }: Work): number {
  return steps.reduce((bytes, step) => bytes + operandBytes(step), partialBytes);
}

export class Program {
  /** The arrays of the tall matrices, in the order of their numbers in `words`. */
  readonly tall: FloatArray[] = [];
  /** Where each step's operand lies in `small`, in bytes. The sums come first. */
  private readonly operands: number[] = [];
  private readonly room: Float64Array;
  private length: number = 0;

  constructor(
    private readonly work: Work,
    header: Header,
    private readonly addresses: Addresses,
    private readonly small: Float64Array,
  ) {
    const { steps, bounds, partialBytes } = work;
    const mostWords = bounds.length + MOST_WORDS_A_STEP * (steps.length + 1);
    usualWords ??= new Float64Array(4096);
    this.room = mostWords <= usualWords.length ? usualWords : new Float64Array(mostWords);

    this.write(header.instructionSet, header.threads, header.tileRows, partialBytes / 8, 0);
    this.write(bounds.length - 1);
    for (let k = 1; k < bounds.length; k++) this.room[this.length++] = bounds[k];
    this.write(steps.length);
    let operand = partialBytes;
    for (const step of steps) {
      this.operands.push(operand);
      this.writeStep(step, operand);
      operand += operandBytes(step);
    }
  }

  get words(): Float64Array {
    return this.room.subarray(0, this.length);
  }

  /** The answers to the asks, once the addon has run. */
  answers(): Small[] {
    return this.work.asks.map(({ plan, index, from }) =>
      plan.answer(
        plan.sums > 0
          ? this.small.subarray(from / 8, from / 8 + plan.sums)
          : this.entries(plan.step, this.operands[index], roomOf(plan.step)),
      ),
    );
  }

  private write(...words: number[]): void {
    for (const word of words) this.room[this.length++] = word;
  }

  private entries({ types }: PlannedStep, at: number, length: number): FloatArray {
    const { buffer, byteOffset } = this.small;
    const Type = operandEntryBytes(types) === 8 ? Float64Array : Float32Array;
    return new Type(buffer as ArrayBuffer, byteOffset + at, length);
  }

  private writeTall({ address, stride, cols }: RealColumns, single: boolean): void {
    const array = this.addresses.arrayAt(address);
    const known = this.tall.indexOf(array);
    const number = known < 0 ? this.tall.push(array) - 1 : known;
    this.write(number, stride / (single ? 4 : 8), cols, offsetOf(address));
  }

  private writeStep(step: PlannedStep, at: number): void {
    const { code, types, Y, X = Y, operand, bandwidth = 0 } = step;
    const reach = bandwidth > 0 ? Math.ceil(bandwidth / this.work.bounds[1]) : 0;
    this.write(CODES.indexOf(code), types, step.planes, reach);
    const singleSource = types === Types.Single || types === Types.Widening;
    const converts = code === Code.Copy && (types === Types.Widening || types === Types.Narrowing);
    this.writeTall(Y, singleSource !== converts);
    this.writeTall(X, singleSource);

    // The addon finds the leaves' places in the stack by itself.
    const first = typeof step.first === "number" ? step.first : 0;
    if (code === Code.SetRows) this.write(first, step.second ?? 0);
    else if (code === Code.SolveRight) this.write(first);
    else if (code === Code.Inner || code === Code.InnerDoubled)
      this.write(step.second ?? 0, first / 8);
    else if (code === Code.Norms) this.write(first / 8);

    if (operand instanceof Uint32Array) {
      this.writeSketch(code, operand, at);
      this.write(first / 8);
    } else if (operand) {
      this.write("address" in operand ? operand.address : at);
      if (!(operand instanceof Float64Array)) return;
      if (types === Types.Single) this.entries(step, at, operand.length).set(operand);
      else this.small.set(operand, at / 8);
    }
  }

  private writeSketch(code: Code, sketch: Uint32Array, at: number): void {
    this.write(sketch[Sketch.Size], sketch[Sketch.Seed], sketch[Sketch.Stream]);
    this.write(sketch[Sketch.FirstRow], sketch[Sketch.Pitch] / 8, sketch[Sketch.From]);
    if (code === Code.SparseSign) this.write(sketch[Sketch.Nonzeros]);
    if (code !== Code.Hadamard) return;
    this.write(sketch[Sketch.LogOrder], at);
    const kept = sketch.subarray(Sketch.Kept);
    new Uint32Array(this.small.buffer, this.small.byteOffset + at, kept.length).set(kept);
  }
}
