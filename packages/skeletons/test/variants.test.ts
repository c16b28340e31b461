import {
  compose,
  type DenseMatrix,
  float64,
  loadBlock,
  plainSpace,
  readBlock,
  Small,
  solveUpperAdjoint,
} from "@orthoblock/core";
import { gaussian, laeuchli, logscaled, stewart, stewartExtreme } from "@orthoblock/gallery";
import { cgs, houseQr, mixedCholQr, svQr } from "@orthoblock/muscles";
import { float32 } from "@orthoblock/precision";
import { bcgsIro, bmgsImplicit } from "@orthoblock/skeletons";
import { lossOfOrthogonality } from "@orthoblock/stability";
import { expect, it } from "vitest";
import { expectBreakdown, expectFailure, expectWithin, pair, run } from "./support.js";

const times = (X: DenseMatrix, factor: number) => ({ ...X, data: X.data.map((x) => x * factor) });

it.each([1e-20, 1e20])(
  "replacement and iterated CholQR do not depend on a scale of %d",
  (scale) => {
    const X = times(logscaled(120, 24, 1e11), scale);
    for (const method of ["cgs-sror", "iter-cholqr", pair("bcgs-sror", "cgs", 4)]) {
      const { loss, residual } = run(method, X);
      expect(loss).toBeLessThan(1e-13);
      expect(residual).toBeLessThan(1e-14);
    }
  },
);

it("Stewart's step survives zero and repeated columns", () => {
  const zero = { rows: 6, cols: 6, data: new Float64Array(36) };
  const ones = { rows: 6, cols: 6, data: new Float64Array(36).fill(1) };
  for (const X of [zero, ones, stewart(60, 24), stewartExtreme(60, 24)]) {
    for (const method of ["cgs-sro", "cgs-sror", pair("bcgs-sror", "cgs", 2)]) {
      const { loss, residual } = run(method, X);
      expect(loss).toBeLessThan(1e-13);
      expect(residual).toBeLessThan(1e-14);
    }
  }
});

it("replacement draws a new vector in each block", () => {
  expect(run(pair("bcgs-iro", "cgs-sror", 10), stewart(1000, 100)).loss).toBeLessThan(1e-14);
});

it("Stewart's block step mends a column that the first pass left inside Q", () => {
  // Nearly square and of low rank: replacements fall almost wholly in the span of earlier blocks.
  for (let seed = 0; seed < 20; seed++) {
    const X = gaussian(24, 24, seed);
    for (let j = 6; j < 24; j++) X.data.copyWithin(24 * j, 0, 24);
    expect(run(pair("bcgs-sror", "cgs", 6), X).loss).toBeLessThan(5e-15);
  }
});

it("BCGS-PIO breaks down on columns of the identity, unless its muscle takes a zero block", () => {
  const X = Small.identity(float64, 12, 8).toDense();
  for (const id of ["mgs", "cholqr"]) expect(run(pair("bcgs-pio", id, 4), X).brokeDown).toBe(true);
  for (const id of ["houseqr", "cgs-sror"])
    expect(run(pair("bcgs-pio", id, 4), X).loss).toBeLessThan(1e-15);
});

it("two precisions lift the κ² limit of BCGSI+LS, but not that of BCGS-PIP", () => {
  const X = logscaled(120, 24, 1e5);
  const loss = (id: string) => run(pair(id, "houseqr", 4), X, "js", float32).loss;
  for (const id of ["bcgs-pip-mp", "bcgs-pip-ro-mp", "bcgs-pip-iro-mp"])
    expectBreakdown(loss(id), id);
  expect(loss("bcgs-iro-ls-mp")).toBeLessThan(1e-6);
  const oneHardBlock = logscaled(120, 4, 1e5);
  expectFailure(run(pair("bcgs-iro-ls", "houseqr", 4), oneHardBlock, "js", float32).loss, 0.01);
  expect(run(pair("bcgs-iro-ls-mp", "houseqr", 4), oneHardBlock, "js", float32).loss).toBeLessThan(
    0.01,
  );
});

it("the switching skeleton pays for the muscle only where it must", () => {
  const method = pair("bcgs-iro-p-1s-2s", "tsqr", 4);
  const [easy, hard] = [
    run(method, logscaled(120, 24, 1e3)),
    run(method, logscaled(120, 24, 1e13)),
  ];
  expect(easy.reductions).toBe(
    run(pair("bcgs-iro-p-1s", "tsqr", 4), logscaled(120, 24, 1e3)).reductions,
  );
  expect(hard.reductions).toBeGreaterThan(easy.reductions);
  expect(hard.loss).toBeLessThan(1e-13);
  expect(hard.residual).toBeLessThan(1e-14);
});

it("the switching skeleton looks at its last block too", () => {
  for (let rows = 20; rows < 60; rows++) {
    const { loss } = run(pair("bcgs-iro-p-1s-2s", "houseqr", 4), logscaled(rows, 8, 1e13), "js");
    expect(loss, `${rows} rows`).toBeLessThan(1e-14);
  }
});

it("dynamic BMGS makes MGS as good a muscle as Householder QR", () => {
  const X = laeuchli(120, 24);
  expectWithin(run(pair("dbmgs", "mgs", 8), X).loss, 0, 1e-8);
  expectFailure(run(pair("bmgs", "mgs", 8), X).loss, 0.01);
});

it("a first muscle repairs BCGSI+ on a hard first block", () => {
  const X = laeuchli(120, 24);
  expectFailure(run(compose(bcgsIro, cgs, { blockSize: 4 }), X).loss, 0.01);
  expect(run(compose(bcgsIro, cgs, { blockSize: 4, firstMuscle: houseQr }), X).loss).toBeLessThan(
    1e-13,
  );
});

it("compositions nest", () => {
  const { loss, residual } = run(
    pair("bcgs-iro", pair("bcgs-iro-a", "cholqr", 3), 10),
    logscaled(100, 27, 1e12),
  );
  expect(loss).toBeLessThan(1e-13);
  expect(residual).toBeLessThan(1e-14);
});

it("an implicit Q is Q̂R̂⁻¹, where Q̂ alone is not orthonormal", () => {
  const space = plainSpace(200);
  const X = loadBlock(space, logscaled(200, 10, 1e12));
  const process = bmgsImplicit.start(space, X, { muscle: mixedCholQr });
  process.push(10);
  const stored = readBlock(space, X);
  expect(lossOfOrthogonality(stored.toDense())).toBeGreaterThan(1e-8);
  expect(
    lossOfOrthogonality(solveUpperAdjoint(process.factor, stored.adjoint()).adjoint().toDense()),
  ).toBeLessThan(1e-14);
});

it("SVQR reports the condition number", () => {
  const space = plainSpace(100);
  expect(svQr.factor(space, loadBlock(space, logscaled(100, 8, 1e4))).condition).toBeCloseTo(
    1e4,
    1,
  );
});
