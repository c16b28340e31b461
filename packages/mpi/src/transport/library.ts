// Finds the system's MPI library and binds the functions that are used.
import { InputError } from "@orthoblock/core";
import type { LibraryHandle } from "koffi";
import { type Abi, abiOf } from "./abi.js";
import { ffi } from "./ffi.js";

/** "H" is a handle, "*" a pointer, and "S" a constant that stands for a pointer. */
const SIGNATURES = {
  Init_thread: "* * int *",
  Initialized: "*",
  Finalize: "",
  Abort: "H int",
  Comm_rank: "H *",
  Comm_size: "H *",
  Comm_dup: "H *",
  Comm_split: "H int int *",
  Comm_split_type: "H int int H *",
  Comm_free: "*",
  Allreduce: "* * int H H H",
  Allgather: "* int H * int H H",
  Alltoall: "* int H * int H H",
  Bcast: "* int H int H",
  Isend: "* int H int int H *",
  Irecv: "* int H int int H *",
  Iprobe: "int int H * S",
  Waitall: "int * S",
  Op_create: "* int *",
  Type_contiguous: "int H *",
  Type_commit: "*",
  Type_free: "*",
} as const;

export type Call = keyof typeof SIGNATURES;
export type Argument = number | bigint | ArrayBufferView | null;

export interface Library {
  readonly abi: Abi;
  /** The only way into MPI. A failure ends the job there, so nothing is returned. */
  call(name: Call, ...args: Argument[]): void;
  /** How often each function has been called. */
  readonly calls: Record<Call, number>;
}

const OPEN_MPI: readonly string[] = ["libmpi.so.40", "libmpi.40.dylib"];
const MPICH: readonly string[] = ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib"];

/** A library works only with its own launcher, which leaves its mark in the environment. */
function candidates(): readonly string[] {
  const { ORTHOBLOCK_MPI_LIBRARY, OMPI_COMM_WORLD_SIZE, PMI_SIZE } = process.env;
  if (ORTHOBLOCK_MPI_LIBRARY) return [ORTHOBLOCK_MPI_LIBRARY];
  if (OMPI_COMM_WORLD_SIZE) return OPEN_MPI;
  return PMI_SIZE ? [...MPICH, ...OPEN_MPI] : [...OPEN_MPI, ...MPICH];
}

function open(): { file: string; handle: LibraryHandle } {
  const [files, koffi] = [candidates(), ffi()];
  for (const file of files) {
    try {
      // Open MPI's plug-ins look for its symbols globally.
      return { file, handle: koffi.load(file, { global: true }) };
    } catch {}
  }
  throw new InputError(
    `no MPI library was found (tried ${files.join(", ")}); install Open MPI or MPICH, as with ` +
      '"apt install openmpi-bin", or set ORTHOBLOCK_MPI_LIBRARY to the path of its libmpi',
  );
}

export function loadLibrary(): Library {
  const { file, handle } = open();
  const abi = abiOf(handle);
  if (!abi) throw new InputError(`${file} is neither Open MPI nor compatible with MPICH`);
  const types: Record<string, string> = {
    H: abi.handle,
    "*": "void *",
    S: "uintptr_t",
    int: "int",
  };
  const names = Object.keys(SIGNATURES) as Call[];
  const forEach = <T>(value: (name: Call) => T): Record<Call, T> =>
    Object.fromEntries(names.map((name) => [name, value(name)])) as Record<Call, T>;
  const functions = forEach((name) => {
    const parameters = SIGNATURES[name].split(" ").flatMap((code) => types[code] ?? []);
    return handle.func(`MPI_${name}`, "int", parameters);
  });
  const calls = forEach(() => 0);
  return {
    abi,
    calls,
    call(name, ...args): void {
      calls[name]++;
      functions[name](...args);
    },
  };
}

/** Calls a function whose last parameter receives an integer. */
export function intFrom(library: Library, name: Call, ...args: Argument[]): number {
  const result = new Int32Array(1);
  library.call(name, ...args, result);
  return result[0];
}

/** Calls a function whose last parameter receives a new handle, and returns the cell that holds it. */
export function handleFrom(library: Library, name: Call, ...args: Argument[]): HandleCell {
  const cell = library.abi.handleBytes === 8 ? new BigUint64Array(1) : new Int32Array(1);
  library.call(name, ...args, cell);
  return cell;
}

export type HandleCell = BigUint64Array | Int32Array;
