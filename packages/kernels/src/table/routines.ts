// The table of routines: the calls that take whole arrays. `KernelMachine.call` gets its types from it,
// and the C its structs and checks. The body of `planSparse` is `plan_sparse`, in c/routines.
import { DIRECT_ROUTINES } from "./direct.js";
import { MULTIGRID_ROUTINES } from "./multigrid.js";

/** In C a `size_t` below 2³¹, a `size_t`, a `bool` and a `double`. */
export type NumberKind = "index" | "size" | "flag" | "real";

/** `floats` is a Float64Array or a Float32Array. */
export type ArrayKind = "int32" | "float64" | "floats";

export interface Routine {
  readonly does: string;
  readonly numbers?: Readonly<Record<string, NumberKind>>;
  /** A body checks the lengths, and every index that it reads. */
  readonly reads?: Readonly<Record<string, ArrayKind>>;
  /** Arrays that it may also change. */
  readonly writes?: Readonly<Record<string, ArrayKind>>;
  /** The name of a list of any number of arrays, which lie in the machine's own memory. */
  readonly list?: string;
  /** Numbers that it gives back. */
  readonly answers?: readonly string[];
}

export const ROUTINES = {
  runPasses: {
    does: "Runs passes of steps over the rows, one after the other. See src/program.ts.",
    reads: { words: "float64" },
    writes: { small: "float64" },
    list: "tall",
  },
  planSparse: {
    does: "Lays out a CSR pattern in memory of the kernels' own. `planes` is 2 for complex entries.",
    numbers: { cols: "index", planes: "index", shape: "index", single: "flag" },
    reads: { indptr: "int32", indices: "int32" },
    answers: ["matrix", "bandwidth"],
  },
  fillSparse: {
    does: "Gives a planned matrix its entries. Only a triangle may have an inverse diagonal.",
    numbers: { matrix: "index" },
    reads: { indptr: "int32", indices: "int32", values: "float64", inverseDiagonal: "float64" },
  },
  addColumnSquares: {
    does: "Adds the squares of CSR entries to their columns' sums. Each half of them has its own.",
    numbers: { planes: "index" },
    reads: { indices: "int32", values: "float64" },
    writes: { sums: "float64" },
  },
  freeSparse: { does: "Frees a planned matrix.", numbers: { matrix: "index" } },
  denseProduct: {
    does: "C ← factor·A·B, or C plus that. For `views`, here and below, see src/dense/routines.ts.",
    numbers: { factor: "real", adds: "flag", entries: "index" },
    reads: { views: "float64", a: "floats", b: "floats" },
    writes: { c: "floats" },
  },
  denseSolve: {
    does: "X ← T⁻¹·X, from one triangle of T.",
    numbers: { lower: "flag", unitDiagonal: "flag" },
    reads: { views: "float64", t: "floats" },
    writes: { x: "floats" },
  },
  denseCholesky: {
    does: "Cholesky on the first `count` columns of the lower triangle.",
    numbers: { count: "index" },
    reads: { views: "float64" },
    writes: { a: "floats" },
    answers: ["accepted"],
  },
  denseLu: {
    does: "LU with partial pivoting among the first `candidates` rows, one step for each pivot.",
    numbers: { candidates: "index" },
    reads: { views: "float64" },
    writes: { a: "floats", pivots: "int32" },
    answers: ["accepted"],
  },
  ...DIRECT_ROUTINES,
  ...MULTIGRID_ROUTINES,
} as const satisfies Readonly<Record<string, Routine>>;
