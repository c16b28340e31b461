import { DenseRoutines, wasmMachine } from "@orthoblock/kernels/internal";
import { nativeMachine, whyNoNative } from "@orthoblock/native/internal";
import type { DenseTask } from "../inputs/dense-tasks.js";
import { race } from "../measure/race.js";
import { ourDense } from "../ours/dense.js";
import { scipyDense } from "../peers/scipy.js";
import type { Settings } from "../settings.js";
import type { Rows } from "./suite.js";

const OPERATIONS: readonly DenseTask["operation"][] = ["product", "cholesky", "lu", "solve"];
const LARGE: number = 2000;
const PRODUCT_AIM: number = 0.85;

function square(operation: DenseTask["operation"], n: number): DenseTask {
  return { operation, precision: "float64", field: "real", rows: n, cols: n, depth: n };
}

const TASKS: readonly DenseTask[] = [
  ...OPERATIONS.map((operation) => square(operation, LARGE)),
  { ...square("product", LARGE), precision: "float32" },
  { ...square("product", LARGE), field: "complex" },
  { ...square("product", LARGE), precision: "float32", field: "complex" },
  { ...square("product", LARGE), cols: 1 },
  { ...square("product", LARGE), cols: 16 },
  { ...square("product", LARGE), depth: 32 },
  ...OPERATIONS.map((operation) => square(operation, 100)),
];

function titleOf({ operation, precision, field, rows, cols, depth }: DenseTask): string {
  const shape = operation === "product" ? `${rows}×${depth} by ${depth}×${cols}` : `order ${rows}`;
  return `${operation}, ${shape}, ${field === "complex" ? "complex " : ""}${precision}`;
}

function shrunk(task: DenseTask): DenseTask {
  const [rows, cols, depth] = [task.rows, task.cols, task.depth].map((n) => Math.min(n, 120));
  return { ...task, rows, cols, depth };
}

export async function* dense(settings: Settings): Rows {
  const { threads, quick } = settings;
  const machine = whyNoNative() ? undefined : nativeMachine();
  for (const full of TASKS) {
    const task = quick ? shrunk(full) : full;
    const { native, openblas, wasm } = await race(
      {
        native: ourDense("native", task, machine && new DenseRoutines(machine, threads)),
        openblas: await scipyDense(task, settings),
        wasm: ourDense("wasm", task, new DenseRoutines(wasmMachine, threads)),
      },
      settings,
    );
    const hasAim = full.operation === "product" && Math.min(full.cols, full.depth) === LARGE;
    const row = { table: "dense", work: titleOf(task), other: openblas } as const;
    yield { ...row, ours: native, aim: hasAim ? PRODUCT_AIM : undefined };
    yield { ...row, ours: wasm };
  }
}
