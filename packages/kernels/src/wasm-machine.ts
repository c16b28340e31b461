import type { FloatArray } from "@orthoblock/core";
import type { Region } from "./arena.js";
import type { Call } from "./calls.js";
import { KernelMachine } from "./kernel-machine.js";
import type { Locator } from "./program.js";
import { runtime } from "./runtime.js";
import { INSTRUCTION_SETS } from "./table/layout.js";

class WasmMachine extends KernelMachine {
  readonly backend: string = "wasm";
  protected readonly instructionSet: number = INSTRUCTION_SETS.indexOf("portable");
  readonly locator: Locator = {
    arrayAt: () => runtime().arena.doubles,
    offsetOf: (address) => address,
  };

  get hasLastingViews(): boolean {
    return !(runtime().arena.memory.buffer instanceof ArrayBuffer);
  }

  allocate(bytes: number, what: string): Region {
    return runtime().arena.allocate(bytes, what);
  }

  view(address: number, entryBytes: number, length: number): FloatArray {
    const first = address / entryBytes;
    return runtime()
      .arena.entries(entryBytes)
      .subarray(first, first + length);
  }

  threadsFor(cost: number, wanted: number): number {
    return runtime().pool.threadsFor(cost, wanted);
  }

  protected release(region: Region): void {
    runtime().arena.free(region);
  }

  protected perform(call: Call): void {
    runtime().perform(call);
  }
}

/** The WebAssembly kernels, on the arena of the process. */
export const wasmMachine: KernelMachine = new WasmMachine();
