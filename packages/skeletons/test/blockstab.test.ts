// Every cell of the results of BlockStab, the toolbox of Carson, Lund, Rozložník and Thomas.
import { type DenseMatrix, Random } from "@orthoblock/core";
import { readMatrix } from "@orthoblock/io/node";
import { nativeAvailable } from "@orthoblock/native";
import { dataJson, dataPath, describeIf, describeWithData } from "test-support";
import { describe, expect, it } from "vitest";
import { pair, run, type spaces } from "./support.js";

interface Cell {
  matrix: string;
  skeleton: string | null;
  muscle: string | null;
  lossMin: number | null;
  lossMax: number | null;
  residual: number | null;
  breakdowns: number;
}

const FAILED = 0.01;

function agrees(cell: Cell, kappa: number, result: ReturnType<typeof run>) {
  const [lossMin, lossMax] = [cell.lossMin ?? 0, cell.lossMax ?? 0];
  if (result.brokeDown) {
    // There the muscle is handed an S that is singular, and rounding alone decides.
    const singularS = cell.skeleton?.startsWith("bcgs_pio") && cell.matrix === "laeuchli";
    return cell.breakdowns > 0 || lossMax >= FAILED || singularS;
  }
  const { loss } = result;
  if (cell.breakdowns === 5) return loss >= FAILED;
  if (!(result.residual <= 30 * Math.max(cell.residual ?? 0, 1e-15))) return false;
  // On singular input what is left of a column is rounding noise, which may happen to be harmless.
  const singular = kappa > 1e16;
  const alwaysFails = lossMin >= FAILED;
  const slack = singular && !alwaysFails ? 1000 : 30;
  const notWorse = loss <= slack * Math.max(lossMax, 1e-14);
  return notWorse && ((singular && !alwaysFails) || Math.max(loss, 1e-14) >= lossMin / 30);
}

function shuffledRows(X: DenseMatrix, seed: number): DenseMatrix {
  const random = new Random(seed);
  const order = Array.from({ length: X.rows }, (_, i) => i).sort(
    (a, b) => random.uniform(a) - random.uniform(b),
  );
  return { ...X, data: X.data.map((_, k) => X.data[k - (k % X.rows) + order[k % X.rows]]) };
}

/** Where BlockStab has a fault that we mend, with the loss of orthogonality that we stay below. */
const mended: Record<string, Record<string, number>> = {
  // Its iterated Cholesky QR gives up after a shifted round.
  "standard-1e11": { iter_cholqr: 1e-14 },
  "standard-1e15": { iter_cholqr: 1e-14 },
  rank_def: { iter_cholqr: 1e-14 },
  "s-step": { iter_cholqr: 1e-14 },
  laeuchli: {
    iter_cholqr: 1e-14,
    // Its MGS-CWY and MGS-ICWY leave the last column of T unfilled.
    "bmgs_svl∘mgs_cwy": 1e-9,
    "bmgs_t∘mgs_cwy": 1e-9,
    "bmgs_lts∘mgs_icwy": 1e-9,
  },
};

describeWithData("BlockStab's results", () => {
  const { matrices, cells } = dataJson("reference", "blockstab", "cells.json");

  it("are all there", () => expect(cells).toHaveLength(4680));

  // The native back end is the default, and meets every cell. The others take turns, unless
  // ORTHOBLOCK_EXHAUSTIVE is set or they are alone.
  const takeTurns = nativeAvailable() && !process.env.ORTHOBLOCK_EXHAUSTIVE;
  const compareOn = (backend: keyof typeof spaces, turn?: number) => () =>
    it.each(Object.keys(matrices))("agree with ours on %s", async (name) => {
      const { file, blockSize, kappa } = matrices[name];
      const X = (await readMatrix(dataPath("reference", "blockstab", file))) as DenseMatrix;
      const orders = [X, ...[1, 2, 3, 4].map((seed) => shuffledRows(X, seed))];
      const shift = Object.keys(matrices).indexOf(name);
      const isOwn = (_: Cell, k: number) =>
        !takeTurns || turn === undefined || (k + shift) % 2 === turn;
      const faults: string[] = [];
      for (const cell of cells
        .filter((cell: Cell) => cell.matrix === name)
        .filter(isOwn) as Cell[]) {
        const { skeleton, muscle } = cell;
        const label = [skeleton, muscle].filter(Boolean).join("∘");
        const method = skeleton ? pair(skeleton, muscle ?? "houseqr", blockSize) : `${muscle}`;
        const bound = mended[name]?.[label];
        const passes = bound
          ? run(method, X, backend).loss < bound &&
            (cell.breakdowns === 5 || (cell.lossMin ?? 0) > 30 * bound)
          : orders.some((Y) => agrees(cell, kappa, run(method, Y, backend)));
        if (passes) continue;
        const { loss, residual } = run(method, X, backend);
        faults.push(
          `${label}: loss ${loss.toExponential(0)}, residual ${residual.toExponential(0)}; theirs ${cell.lossMin} to ${cell.lossMax}, ${cell.residual}, ${cell.breakdowns} breakdowns`,
        );
      }
      expect(faults).toEqual([]);
    });

  describe("in plain JavaScript", compareOn("js", 0));
  describe("in WebAssembly", compareOn("wasm", 1));
  describeIf(nativeAvailable(), "the native addon is not built", "in C", compareOn("native"));
});
