/** The Node modules that the packages use where they exist. */
interface Builtins {
  fs: { readFileSync(path: string, encoding: "utf8"): string };
  os: { totalmem(): number; availableParallelism(): number };
  worker_threads: { Worker: NodeWorkerClass };
}

/** The part of Node's `Worker` that is used. @internal */
export interface NodeWorker {
  on(event: "error", listener: () => void): void;
  unref(): void;
  terminate(): unknown;
}

/** @internal */
export type NodeWorkerClass = new (source: string, options: object) => NodeWorker;

/**
 * One of Node's modules, found without an import so that bundlers and browsers are not troubled.
 * @internal
 */
export function builtinModule<Name extends keyof Builtins>(name: Name): Builtins[Name] | undefined {
  return globalThis.process?.getBuiltinModule?.(name) as Builtins[Name] | undefined;
}

/** One of Deno's permissions. */
export type Permission =
  | { readonly name: "env"; readonly variable: string }
  | { readonly name: "sys"; readonly kind: "systemMemoryInfo" }
  | { readonly name: "read" | "ffi"; readonly path?: string };

interface DenoHost {
  readonly Deno?: { permissions?: { querySync?(permission: Permission): { state: string } } };
}

/** Deno stops at a prompt, or throws, when a program uses what it was not granted. */
export function isGranted(permission: Permission): boolean {
  const status = (globalThis as DenoHost).Deno?.permissions?.querySync?.(permission);
  return status === undefined || status.state === "granted";
}

/** The host's answer, or nothing where it refuses the question, as a sandbox may. */
export function ifAllowed<T>(ask: () => T, needed?: Permission): T | undefined {
  try {
    return !needed || isGranted(needed) ? ask() : undefined;
  } catch {
    return undefined;
  }
}

/** The variable's value, or nothing where it is empty or may not be read. */
export function environmentVariable(variable: string): string | undefined {
  return ifAllowed(() => globalThis.process?.env[variable] || undefined, { name: "env", variable });
}

/** The text of a file, or nothing where it cannot be read. */
export type ReadText = (path: string) => string | undefined;

/** Reads one of Linux's files under /proc or /sys. */
export function systemFile(path: string): string | undefined {
  if (globalThis.process?.platform !== "linux") return undefined;
  return ifAllowed(() => builtinModule("fs")?.readFileSync(path, "utf8"), { name: "read", path });
}
