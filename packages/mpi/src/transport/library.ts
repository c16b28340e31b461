// Binds the functions of MPI that are used.
import { InputError } from "@orthoblock/core";
import { type Abi, abiOf } from "./abi.js";
import { Backlog } from "./backlog.js";
import { openLibrary } from "./find-library.js";

/** "H" is a handle, "*" a pointer, and "S" a constant that stands for a pointer. */
const SIGNATURES = {
  Init_thread: "* * int *",
  Initialized: "*",
  Query_thread: "*",
  Is_thread_main: "*",
  Finalize: "",
  Finalized: "*",
  Error_string: "int * *",
  Comm_set_errhandler: "H H",
  Abort: "H int",
  Comm_rank: "H *",
  Comm_size: "H *",
  Comm_dup: "H *",
  Comm_split: "H int int *",
  Comm_split_type: "H int int H *",
  Comm_free: "*",
  Allreduce: "* * int H H H",
  Iallreduce: "* * int H H H *",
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

/** These wait for other ranks. */
const COLLECTIVES: ReadonlySet<Call> = new Set<Call>([
  "Finalize",
  "Comm_dup",
  "Comm_split",
  "Comm_split_type",
  "Comm_free",
  "Allreduce",
  "Allgather",
  "Alltoall",
  "Bcast",
]);

export interface Library {
  readonly abi: Abi;
  /** Of all communicators. Each collective settles it first. */
  readonly backlog: Backlog;
  /** The only way into MPI. It throws if MPI reports a failure. */
  call(name: Call, ...args: Argument[]): void;
  /** How often each function has been called. */
  readonly calls: Record<Call, number>;
}

/** MPI_MAX_ERROR_STRING is 256 in Open MPI, and 512 in MPICH. */
const LONGEST_ERROR: number = 1024;

export function loadLibrary(): Library {
  const { file, handle } = openLibrary();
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
  const describe = (code: number): string => {
    const [text, length] = [new Uint8Array(LONGEST_ERROR), new Int32Array(1)];
    functions.Error_string(code, text, length);
    return new TextDecoder().decode(text.subarray(0, length[0])).replace(/\s+/g, " ");
  };
  let isFinalized = false;
  const backlog = new Backlog();
  return {
    abi,
    backlog,
    calls,
    call(name, ...args): void {
      if (isFinalized) throw new InputError("MPI has been finalized");
      if (COLLECTIVES.has(name)) backlog.settle();
      calls[name]++;
      const code: number = functions[name](...args);
      isFinalized = name === "Finalize";
      if (code !== 0) throw new InputError(`MPI_${name} failed: ${describe(code)}`);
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
