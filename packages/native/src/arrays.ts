// The kernels work on any typed array. They are faster on one that is made or prepared here.
import type { FloatArray } from "@orthoblock/core";
import { runtime } from "./runtime.js";
import { alignedArray } from "./spares.js";

const HUGE_PAGE_BYTES: number = 2 ** 21;

/** A zeroed array that starts on a cache line, in huge pages if it is large. */
export function nativeArray(
  Type: Float64ArrayConstructor | Float32ArrayConstructor,
  length: number,
  what: string,
): FloatArray {
  const { buffer, byteOffset } = alignedArray(
    runtime().addon,
    length * Type.BYTES_PER_ELEMENT,
    what,
  );
  return new Type(buffer as ArrayBuffer, byteOffset, length);
}

/** Asks for huge pages behind an array whose pages have not been touched yet. */
export function adviseHugePages(array: FloatArray): void {
  if (array.byteLength >= HUGE_PAGE_BYTES) runtime().addon.prepare(new Float64Array(2), array);
}

/** Gives an array's pages back to the system now. Its entries are then unspecified. */
export function discardPages(array: FloatArray): void {
  runtime().addon.discard(array);
}
