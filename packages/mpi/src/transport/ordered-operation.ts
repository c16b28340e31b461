// An MPI_Allreduce whose operation is a JavaScript function.

import type { Handle } from "./abi.js";
import { ffi } from "./ffi.js";
import { handleFrom, type Library } from "./library.js";

/** Overwrites `later` with its combination with `earlier`, which comes from lower ranks. */
export type Combiner = (earlier: Float64Array, later: Float64Array) => void;

let operation: Handle | undefined;
let current: { readonly length: number; readonly combine: Combiner };

function apply(earlier: bigint, later: bigint, count: bigint): void {
  const koffi = ffi();
  // MPICH also calls it for the empty pieces of a message that it has cut up.
  if (koffi.decode.int(count) === 0) return;
  const { length, combine } = current;
  // Copies, because Node holds on to each view of foreign memory until the event loop turns.
  const [a, b]: Float64Array[] = [earlier, later].map((at) => koffi.decode(at, "double", length));
  combine(a, b);
  koffi.encode(later, "double", b, length);
}

export function orderedAllreduce(
  library: Library,
  communicator: Handle,
  values: Float64Array,
  combine: Combiner,
): Float64Array {
  if (operation === undefined) {
    const koffi = ffi();
    const type = koffi.pointer(koffi.proto("void", ["void *", "void *", "void *", "void *"]));
    const commutes = 0;
    [operation] = handleFrom(library, "Op_create", koffi.register(apply, type), commutes);
  }
  current = { length: values.length, combine };
  // As one element of a type of their own, the values reach the operation whole.
  const whole = handleFrom(library, "Type_contiguous", values.length, library.abi.double);
  library.call("Type_commit", whole);
  const result = new Float64Array(values.length);
  try {
    library.call("Allreduce", values, result, 1, whole[0], operation, communicator);
  } finally {
    library.call("Type_free", whole);
  }
  return result;
}
