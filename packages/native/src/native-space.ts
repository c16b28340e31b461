import {
  type Block,
  type DenseMatrix,
  type FloatArray,
  InputError,
  type Space,
} from "@orthoblock/core";
import { environmentVariable } from "@orthoblock/core/internal";
import { availableCores, formatOf, spaceOn, type TunedSpaceOptions } from "@orthoblock/kernels";
import type { InstructionSet } from "./instruction-sets.js";
import { NativeMachine } from "./machine.js";
import { runtime } from "./runtime.js";

export interface NativeSpaceOptions extends TunedSpaceOptions {
  /** By default the one that ORTHOBLOCK_INSTRUCTION_SET names, or else the fastest. */
  readonly instructionSet?: InstructionSet;
}

export interface NativeSpace extends Space {
  /**
   * The block that is the memory of a real matrix with the space's rows and precision. Nothing is
   * copied, and closing the space leaves the array alone.
   */
  borrow(matrix: DenseMatrix<FloatArray>): Block;
}

let fromEnvironment: string | undefined;

export function instructionSetFor(wanted?: string): InstructionSet {
  const { instructionSets } = runtime();
  fromEnvironment ??= environmentVariable("ORTHOBLOCK_INSTRUCTION_SET") ?? instructionSets[0];
  const name = wanted ?? fromEnvironment;
  const found = instructionSets.find((set) => set === name);
  if (found) return found;
  const offered = instructionSets.join(", ");
  throw new InputError(`the instruction set must be one of ${offered} here, got ${name}`);
}

export function nativeMachine(instructionSet?: InstructionSet): NativeMachine {
  return new NativeMachine(runtime(), instructionSetFor(instructionSet));
}

/**
 * The native space: C kernels on threads, in float64 or float32, real or complex. `close` it, or its
 * sparse matrices stay in memory.
 *
 * @throws InputError that says how to get the addon, if it is missing.
 */
export function nativeSpace(rows: number, options: NativeSpaceOptions = {}): NativeSpace {
  const machine = nativeMachine(options.instructionSet);
  // Threads beyond the cores could only take turns.
  const surplus = Number.isInteger(options.threads) && Number(options.threads) > availableCores();
  const space = spaceOn(
    machine,
    rows,
    surplus ? { ...options, threads: availableCores() } : options,
  );

  function borrow({ data, field, ...shape }: DenseMatrix<FloatArray>): Block {
    const { planes, entryBytes } = formatOf(space.arithmetic);
    const Type = entryBytes === 8 ? Float64Array : Float32Array;
    if (planes > 1 || field === "complex") {
      throw new InputError("the kernels keep complex parts apart, so they cannot borrow them");
    }
    if (!(data instanceof Type && shape.rows === rows && data.length === rows * shape.cols)) {
      throw new InputError(`this space borrows a ${Type.name} of ${rows} rows and whole columns`);
    }
    const region = { address: machine.locator.add(data), bytes: data.byteLength };
    const columns = { machine, region, stride: rows * entryBytes, planes, entryBytes };
    return space.adopt(columns, shape.cols);
  }
  return Object.assign(space, { borrow });
}
