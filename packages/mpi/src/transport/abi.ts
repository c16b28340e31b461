// The two binary interfaces of MPI. The standard fixes the functions, but not handles or constants.
import type { LibraryHandle } from "koffi";

/** A communicator, datatype, operation, info object or error handler. */
export type Handle = number | bigint;

export interface Abi {
  /** The C type of a handle or a request, and its size. */
  readonly handle: "uintptr_t" | "int";
  readonly handleBytes: number;
  readonly world: Handle;
  readonly double: Handle;
  readonly sum: Handle;
  readonly noInfo: Handle;
  readonly errorsReturn: Handle;
  readonly anySource: number;
  /** MPI_STATUS_IGNORE and MPI_STATUSES_IGNORE. */
  readonly noStatus: number;
  /** MPI_COMM_TYPE_SHARED */
  readonly sameMachine: number;
}

/** MPICH's integers, which Intel MPI, MVAPICH and Cray MPICH share. */
const MPICH: Abi = {
  handle: "int",
  handleBytes: 4,
  world: 0x44000000,
  double: 0x4c00080b,
  sum: 0x58000003,
  noInfo: 0x1c000000,
  errorsReturn: 0x54000001,
  anySource: -2,
  noStatus: 1,
  sameMachine: 1,
};

/** Open MPI's handles are the addresses of its global objects. */
function openMpi(library: LibraryHandle): Abi {
  return {
    handle: "uintptr_t",
    handleBytes: 8,
    world: library.symbol("ompi_mpi_comm_world"),
    double: library.symbol("ompi_mpi_double"),
    sum: library.symbol("ompi_mpi_op_sum"),
    noInfo: library.symbol("ompi_mpi_info_null"),
    errorsReturn: library.symbol("ompi_mpi_errors_return"),
    anySource: -1,
    noStatus: 0,
    sameMachine: 0,
  };
}

function hasSymbol(library: LibraryHandle, name: string): boolean {
  try {
    return Boolean(library.symbol(name));
  } catch {
    return false;
  }
}

/** Nothing for a library that has neither interface: a guess at its handles would crash it. */
export function abiOf(library: LibraryHandle): Abi | undefined {
  if (hasSymbol(library, "ompi_mpi_comm_world")) return openMpi(library);
  // MPICH's mpi.h defines MPI_DUP_FN as this function, so all that share its interface export it.
  return hasSymbol(library, "MPIR_Dup_fn") ? MPICH : undefined;
}
