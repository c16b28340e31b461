/** The exports of assembly/index.ts. */
export interface Kernels {
  runChunk(program: number, chunk: number, thread: number): void;
  addPartials(first: number, length: number, stride: number, parts: number, doubled: boolean): void;
}

export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): Kernels {
  return new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernels;
}
