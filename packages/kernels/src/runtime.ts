import { OrthoblockError } from "@orthoblock/core";
import { Arena, MOST_PAGES } from "./arena.js";
import { type EmbeddedKernels, fusedKernels, portableKernels } from "./embedded.js";
import { instantiate, type Kernels } from "./kernels.js";
import { Pool } from "./threads/pool.js";

/** What all spaces of a process share. */
export interface Runtime {
  readonly arena: Arena;
  readonly kernels: Kernels;
  readonly pool: Pool;
}

let started: Runtime | Error | undefined;

function compile({ base64, sharedFlag }: EmbeddedKernels, shared: boolean): WebAssembly.Module {
  const text = atob(base64);
  const binary = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) binary[k] = text.charCodeAt(k);
  if (shared) binary[sharedFlag] |= 0x02;
  return new WebAssembly.Module(binary);
}

function compileFastest(shared: boolean): WebAssembly.Module {
  try {
    return compile(fusedKernels, shared);
  } catch {
    return compile(portableKernels, shared);
  }
}

function start(): Runtime | Error {
  try {
    const shared = typeof SharedArrayBuffer === "function";
    const module = compileFastest(shared);
    const memory = new WebAssembly.Memory({ initial: 16, maximum: MOST_PAGES, shared });
    const arena = new Arena(memory);
    const kernels = instantiate(module, memory);
    return { arena, kernels, pool: new Pool(module, arena, kernels) };
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    return new OrthoblockError(`the wasm back end cannot start here (${reason}); use js`, {
      cause,
    });
  }
}

/** Whether this JavaScript engine runs WebAssembly SIMD. */
export function wasmAvailable(): boolean {
  started ??= start();
  return !(started instanceof Error);
}

/** The runtime, started on first use. */
export function runtime(): Runtime {
  started ??= start();
  if (started instanceof Error) throw started;
  return started;
}
