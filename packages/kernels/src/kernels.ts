/** The exports of c/hosts/wasm/host.c. Addresses may come back negative, as signed words. */
export interface Kernels {
  /** Makes a call from a list of arrays, and returns the address of the fault's text, or 0. */
  perform(arrays: number, count: number): number;
  runChunk(job: number, chunk: number, thread: number): void;
  /** A number that changes while any thread is at work. */
  heartbeat(): number;
  outOfMemory(): number;
  /** Each instance has its own. The stack grows downwards. */
  readonly __stack_pointer: WebAssembly.Global;
  /** Where the module's own data ends. */
  readonly __heap_base: WebAssembly.Global;
}

/** What the kernels ask of the calling thread. A task that a worker runs asks for none of it. */
export interface Services {
  /** Returns 0 if there is no room. */
  allocateBytes(bytes: number): number;
  free(address: number): void;
  shareChunks(job: number, chunks: number, threads: number): void;
}

/** Bytes of stack for each thread. */
export const STACK_BYTES: number = 2 ** 18;

export function instantiate(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
  services: Services,
): Kernels {
  const env = { memory, ...services };
  return new WebAssembly.Instance(module, { env }).exports as unknown as Kernels;
}
