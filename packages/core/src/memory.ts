import { MemoryError } from "./errors.js";
import { memoryLeft } from "./memory-left.js";

interface ArrayType<T> {
  new (length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** Smaller requests are not worth asking the system about. */
const LARGE_BYTES: number = 2 ** 28;

/** A size for messages, such as "7.45 GiB". @internal */
export function formatBytes(bytes: number): string {
  const units = ["bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"];
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), units.length - 1);
  return `${Number((bytes / 1024 ** power).toPrecision(3))} ${units[power]}`;
}

/**
 * Refuses a request that the machine cannot hold. Systems hand out untouched pages freely and kill
 * the process once they are used, so waiting for the allocation to fail is not enough.
 *
 * @param what - Names the request in the message, as in "a 10×10 matrix".
 * @internal
 */
export function requireMemory(bytes: number, what: string): void {
  if (bytes < LARGE_BYTES) return;
  const available = memoryLeft();
  if (bytes > available) {
    throw new MemoryError(
      `not enough memory: ${what} needs ${formatBytes(bytes)}, and ${formatBytes(available)} is left`,
    );
  }
}

/** A zeroed typed array, or a `MemoryError` that names `what` and the size. @internal */
export function allocateArray<T>(Type: ArrayType<T>, length: number, what: string): T {
  const bytes = length * Type.BYTES_PER_ELEMENT;
  requireMemory(bytes, what);
  try {
    return new Type(length);
  } catch (cause) {
    throw new MemoryError(`not enough memory: ${what} needs ${formatBytes(bytes)}`, { cause });
  }
}
