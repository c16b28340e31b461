/** The Node modules that the packages use where they exist. */
interface Builtins {
  os: { totalmem(): number; availableParallelism(): number };
  worker_threads: { Worker: NodeWorkerClass };
}

/** The part of Node's `Worker` that is used. */
export interface NodeWorker {
  on(event: "error", listener: () => void): void;
  unref(): void;
  terminate(): unknown;
}

export type NodeWorkerClass = new (source: string, options: object) => NodeWorker;

/** One of Node's modules, found without an import so that bundlers and browsers are not troubled. */
export function builtinModule<Name extends keyof Builtins>(name: Name): Builtins[Name] | undefined {
  return globalThis.process?.getBuiltinModule?.(name) as Builtins[Name] | undefined;
}
