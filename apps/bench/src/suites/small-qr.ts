import { readFileSync } from "node:fs";
import type { DenseMatrix } from "@orthoblock/core";
import { logscaled } from "@orthoblock/gallery";
import { qr } from "orthoblock";
import type { Contestant } from "../measure/contestant.js";
import { race } from "../measure/race.js";
import { QR_LIMIT, qrError } from "../ours/qr.js";
import { manifestFile } from "../paths.js";
import type { Settings } from "../settings.js";
import type { Rows } from "./suite.js";

/** mathjs forms the full square Q, which rules out many more rows. */
const CASES: readonly (readonly [rows: number, cols: number, aim?: number])[] = [
  [100, 5, 1],
  [300, 20],
];

function leading(nested: unknown, rows: number, cols: number): DenseMatrix {
  const entry = (_: unknown, k: number): number =>
    (nested as number[][])[k % rows][Math.floor(k / rows)];
  return { rows, cols, data: Float64Array.from({ length: rows * cols }, entry) };
}

function versioned(name: string): string {
  return `${name} ${JSON.parse(readFileSync(manifestFile(name), "utf8")).version}`;
}

/** Warm calls that return Q and R, each library given the matrix in its own form. */
export async function* smallQr(settings: Settings): Rows {
  const [mathjs, { Matrix, QrDecomposition }] = [await import("mathjs"), await import("ml-matrix")];
  const batchMilliseconds = settings.quick ? 10 : 200;
  let workers = 0;
  process.on("worker", () => workers++);
  for (const [rows, cols, aim] of CASES) {
    const X = logscaled(rows, cols, 1e6);
    const nested = Array.from({ length: rows }, (_, i) =>
      Array.from({ length: cols }, (_, j) => X.data[i + j * rows]),
    );
    const wrapped = new Matrix(nested);
    const batched = <T>(name: string, call: () => T, error: (result: T) => number): Contestant => ({
      name,
      run(): number {
        const start = performance.now();
        let calls = 0;
        for (; calls === 0 || performance.now() - start < batchMilliseconds; calls++) call();
        return (performance.now() - start) / 1000 / calls;
      },
      check: () => ({
        error: error(call()),
        limit: QR_LIMIT,
        ...(name === "auto" ? { detail: "wasm" } : { software: versioned(name) }),
      }),
    });
    const errorOfNested = (Q: unknown, R: unknown): number =>
      qrError(X, leading(Q, rows, cols), leading(R, cols, cols));
    const { ours, ml, math } = await race(
      {
        ours: batched(
          "auto",
          () => qr(X, { backend: "wasm", threads: settings.threads }),
          ({ Q, R }) => qrError(X, Q, R),
        ),
        ml: batched(
          "ml-matrix",
          () => {
            const { orthogonalMatrix, upperTriangularMatrix } = new QrDecomposition(wrapped);
            return [orthogonalMatrix, upperTriangularMatrix];
          },
          ([Q, R]) => errorOfNested(Q.to2DArray(), R.to2DArray()),
        ),
        math: batched(
          "mathjs",
          () => mathjs.qr(nested),
          ({ Q, R }) => errorOfNested(Q, R),
        ),
      },
      settings,
    );
    const row = { table: "small-qr", work: `${rows}×${cols}, κ = 1e6`, ours } as const;
    yield { ...row, other: ml, aim, note: `workers started: ${workers}` };
    yield { ...row, other: math };
  }
}
