import { OrthoblockError } from "@orthoblock/core";
import { addressesLeft } from "@orthoblock/core/internal";
import { MOST_PAGES, PAGE_BYTES } from "./arena.js";
import { type EmbeddedKernels, fusedKernels, packedKernels, portableKernels } from "./embedded.js";
import { unpack } from "./unpack.js";
import { WasmHost } from "./wasm-host.js";

const FIRST_PAGES: number = 16;
/** 64 MiB. With less, the back end js is of more use. */
const LEAST_MAXIMUM: number = 2 ** 10;

let started: WasmHost | Error | undefined;

function compileFastest(shared: boolean): WebAssembly.Module {
  const bytes = unpack(packedKernels);
  const compile = ({ from, to, sharedFlag }: EmbeddedKernels): WebAssembly.Module => {
    if (!shared) bytes[sharedFlag] &= ~0x02;
    return new WebAssembly.Module(bytes.subarray(from, to));
  };
  try {
    return compile(fusedKernels);
  } catch {
    return compile(portableKernels);
  }
}

/** An engine reserves addresses for the whole maximum, and a phone or `ulimit -v` may have too few. */
function largestMemory(shared: boolean): WebAssembly.Memory {
  // The other half is for the caller's arrays and for the results.
  const affordable = Math.min(MOST_PAGES, Math.floor(addressesLeft() / 2 / PAGE_BYTES));
  let cause: unknown;
  for (let maximum = affordable; maximum >= LEAST_MAXIMUM; maximum >>= 1) {
    try {
      return new WebAssembly.Memory({ initial: FIRST_PAGES, maximum, shared });
    } catch (error) {
      cause = error;
    }
  }
  throw new Error(
    "it gets no memory; under ulimit -v, Node needs the flag --disable-wasm-trap-handler",
    { cause },
  );
}

function start(): WasmHost | Error {
  try {
    const shared = typeof SharedArrayBuffer === "function";
    return new WasmHost(compileFastest(shared), largestMemory(shared));
  } catch (cause) {
    return cause instanceof Error ? cause : new Error(String(cause));
  }
}

/** Why the kernels cannot run here; nothing if they can. */
export function whyNoWasm(): string | undefined {
  started ??= start();
  return started instanceof Error ? started.message : undefined;
}

/** Whether this JavaScript engine runs WebAssembly SIMD. */
export function wasmAvailable(): boolean {
  return whyNoWasm() === undefined;
}

/** What all spaces of a process share, started on first use. */
export function runtime(): WasmHost {
  started ??= start();
  if (!(started instanceof Error)) return started;
  throw new OrthoblockError(`the wasm back end cannot start here (${started.message}); use js`, {
    cause: started,
  });
}
