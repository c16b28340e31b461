// Passes as the kernels read them: c/program.c takes the words in the order in which they are written.
import type { FloatArray, Small } from "@orthoblock/core";
import { roundUp } from "./arena.js";
import { Code } from "./generated/codes.js";
import type { RealColumns } from "./handles.js";
import type { Work } from "./machine.js";
import { operandEntryBytes, type PlannedStep, roomOf } from "./step.js";
import { Size, Types } from "./table/layout.js";

/** How the kernels reach an address: by a typed array, and a number of bytes into it. */
export interface Locator {
  arrayAt(address: number): FloatArray;
  offsetOf(address: number): number;
}

/** What a program asks of the machine that will run it. */
export interface Host {
  readonly locator: Locator;
  threadsFor(cost: number, wanted: number): number;
  tileRowsOf(pass: Work): number;
}

const WORDS_A_PASS: number = 6;
const WORDS_A_STEP: number = 15;

/** Room for the words of any usual program. The kernels are done with them when they return. */
let usualWords: Float64Array | undefined;

function operandBytes(step: PlannedStep): number {
  const { operand, types } = step;
  const entries = ArrayBuffer.isView(operand) ? operand.length : roomOf(step);
  return roundUp(entries * operandEntryBytes(types), Size.CacheLine);
}

/** The bytes that passes need for their sums and their small operands. */
export function smallBytesOf(passes: readonly Work[]): number {
  let bytes = 0;
  for (const { steps, partialBytes } of passes) {
    bytes += partialBytes;
    for (const step of steps) bytes += operandBytes(step);
  }
  return bytes;
}

export class Program {
  /** The arrays of the tall matrices, in the order of their numbers in `words`. */
  readonly tall: FloatArray[] = [];
  /** Where the last pass has its sums and each of its steps' operands in `small`, in bytes. */
  private sums: number = 0;
  private readonly operands: number[] = [];
  private readonly room: Float64Array;
  private length: number = 0;
  private smallBytes: number = 0;

  constructor(
    private readonly passes: readonly Work[],
    private readonly host: Host,
    private readonly small: Float64Array,
  ) {
    let words = 0;
    for (const { bounds, steps } of passes)
      words += WORDS_A_PASS + bounds.length + WORDS_A_STEP * steps.length;
    usualWords ??= new Float64Array(4096);
    this.room = words <= usualWords.length ? usualWords : new Float64Array(words);
    for (const pass of passes) this.writePass(pass);
  }

  get words(): Float64Array {
    return this.room.subarray(0, this.length);
  }

  /** The answers to the asks of the last pass, from `small` as the kernels left it. */
  answers(small: Float64Array): Small[] {
    return this.passes[this.passes.length - 1].asks.map(({ plan, index, from }) => {
      const first = (this.sums + from) / 8;
      return plan.answer(
        plan.sums > 0
          ? small.subarray(first, first + plan.sums)
          : entriesIn(small, plan.step, this.operands[index], roomOf(plan.step)),
      );
    });
  }

  private write(word: number): void {
    this.room[this.length++] = word;
  }

  private take(bytes: number): number {
    this.smallBytes += bytes;
    return this.smallBytes - bytes;
  }

  private writePass(pass: Work): void {
    const { steps, bounds, partialBytes } = pass;
    this.sums = this.take(partialBytes);
    this.write(this.host.threadsFor(pass.cost, Math.min(pass.threads, bounds.length - 1)));
    this.write(this.host.tileRowsOf(pass));
    this.write(partialBytes / 8);
    this.write(this.sums);
    this.write(bounds.length - 1);
    for (let k = 1; k < bounds.length; k++) this.write(bounds[k]);
    this.write(steps.length);
    for (let k = 0; k < steps.length; k++) this.operands[k] = this.writeStep(steps[k], bounds[1]);
  }

  private writeTall({ address, stride, cols }: RealColumns, single: boolean): void {
    const array = this.host.locator.arrayAt(address);
    const known = this.tall.indexOf(array);
    this.write(known < 0 ? this.tall.push(array) - 1 : known);
    this.write(stride / (single ? 4 : 8));
    this.write(cols);
    this.write(this.host.locator.offsetOf(address));
  }

  /** Returns where its operand lies. */
  private writeStep(step: PlannedStep, partRows: number): number {
    const { code, types, Y, X = Y, operand, first, second = 0, bandwidth = 0 } = step;
    const at = this.take(operandBytes(step));
    this.write(code);
    this.write(types);
    this.write(step.planes);
    this.write(bandwidth > 0 ? Math.ceil(bandwidth / partRows) : 0);
    // The kernels find the leaves' places in a stack by themselves.
    this.write(typeof first === "number" ? first : 0);
    this.write(second);
    this.write(operand && "address" in operand ? operand.address : at);
    const singleSource = types === Types.Single || types === Types.Widening;
    const converts = code === Code.Copy && (types === Types.Widening || types === Types.Narrowing);
    this.writeTall(Y, singleSource !== converts);
    this.writeTall(X, singleSource);

    const { small } = this;
    if (operand instanceof Uint32Array)
      new Uint32Array(small.buffer, small.byteOffset + at, operand.length).set(operand);
    else if (operand instanceof Float64Array && types === Types.Single)
      entriesIn(small, step, at, operand.length).set(operand);
    else if (operand instanceof Float64Array) small.set(operand, at / 8);
    return at;
  }
}

function entriesIn(small: Float64Array, step: PlannedStep, at: number, length: number): FloatArray {
  const Type = operandEntryBytes(step.types) === 8 ? Float64Array : Float32Array;
  return new Type(small.buffer as ArrayBuffer, small.byteOffset + at, length);
}
