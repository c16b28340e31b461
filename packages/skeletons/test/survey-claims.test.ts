import type { DenseMatrix } from "@orthoblock/core";
import { monomialSequence } from "@orthoblock/gallery";
import { readMatrix } from "@orthoblock/io/node";
import { dataJson, dataPath, describeWithData } from "test-support";
import { beforeAll, expect, it } from "vitest";
import { expectBreakdown, expectFailure, expectWithin, pair, run, u } from "./support.js";

describeWithData("Carson, Lund, Rozložník and Thomas", () => {
  const { matrices, cells } = dataJson("reference", "blockstab", "cells.json");
  const files: Record<string, DenseMatrix> = {};
  beforeAll(async () => {
    for (const name of Object.keys(matrices)) {
      files[name] = (await readMatrix(
        dataPath("reference", "blockstab", matrices[name].file),
      )) as DenseMatrix;
    }
  });
  const pairedMuscles = [
    ...new Set<string>(
      cells.filter(({ skeleton }) => skeleton === "bcgs").map(({ muscle }) => muscle),
    ),
  ];
  const alone = (muscle: string, name: string) => run(muscle, files[name]).loss;
  const both = (skeleton: string, name: string, muscle = "houseqr") =>
    run(pair(skeleton, muscle, matrices[name].blockSize), files[name]);
  const loss = (skeleton: string, name: string, muscle?: string) =>
    both(skeleton, name, muscle).loss;

  it("the muscles rank as uκ², uκ and u", () => {
    for (const id of ["cgs", "cholqr"]) expectWithin(alone(id, "standard-1e7"), 1e-5, 1, id);
    for (const id of ["mgs", "mgs-svl", "mgs-lts", "mgs-cwy", "mgs-icwy"])
      expectWithin(alone(id, "standard-1e7"), 1e-11, 1e-7, id);
    for (const id of ["cgs-iro", "cholqr-ro", "sh-cholqr-roro"])
      expectWithin(alone(id, "standard-1e7"), 0, 1e-13, id);
    for (const id of ["cholqr", "cholqr-ro"]) expectBreakdown(alone(id, "standard-1e11"), id);
    expect(alone("sh-cholqr-roro", "standard-1e11")).toBeLessThan(1e-13);
  });

  it("no muscle rescues BCGS, nor does running it twice", () => {
    expect(pairedMuscles).toHaveLength(14);
    for (const id of pairedMuscles) expectFailure(loss("bcgs", "standard-1e11", id), 0.01, id);
    expectFailure(loss("bcgs-ro", "standard-1e15"), 1e-5);
    expect(loss("bcgs-iro", "standard-1e15")).toBeLessThan(1e-13);
    expectFailure(alone("cgs-ro", "glued"), 1e-4);
  });

  it("Pythagoras' theorem gives uκ², and u if repeated", () => {
    const repeated = [
      "bcgs-pip-ro",
      "bcgs-pip-iro",
      "bcgs-pio-ro",
      "bcgs-pio-iro",
      "bcgs-iro-p-1s",
    ];
    for (const id of ["bcgs-pip", "bcgs-pio"]) {
      expectWithin(loss(id, "standard-1e4"), 1e-11, 1e-7, id);
      expectWithin(loss(id, "standard-1e7"), 1e-5, 0.1, id);
    }
    for (const id of repeated) expectWithin(loss(id, "standard-1e7"), 0, 1e-13, id);
    for (const id of ["bcgs-pip", "bcgs-pio", ...repeated])
      expectBreakdown(loss(id, "standard-1e11"), id);
    expectFailure(alone("cgs", "glued"), 0.01);
    expect(alone("cgs-p", "glued")).toBeLessThan(1e-2);
  });

  it("BCGSI+ needs a good first block", () => {
    expectFailure(loss("bcgs-iro", "laeuchli", "cgs"), 0.01);
    expectWithin(loss("bcgs-iro", "monomial", "cholqr"), 1e-10, 1);
    const regular = Object.keys(matrices).filter((name) => matrices[name].kappa < 1e16);
    expect(regular).toHaveLength(9);
    for (const name of regular) {
      for (const id of pairedMuscles)
        expectWithin(loss("bcgs-iro-a", name, id), 0, 1e-13, `${id} on ${name}`);
    }
  });

  it("BMGS gives uκ with a stable muscle", () => {
    for (const t of [4, 7, 11])
      expectWithin(loss("bmgs", `standard-1e${t}`) / (2 * u * 10 ** t), 0.01, 10);
    expectFailure(loss("bmgs", "laeuchli", "mgs"), 0.01);
    expect(loss("bmgs", "laeuchli", "mgs-ro")).toBeLessThan(1e-8);
  });

  it("the skeleton's T must match the muscle's", () => {
    for (const [skeleton, muscle] of [
      ["bmgs-svl", "mgs-svl"],
      ["bmgs-lts", "mgs-lts"],
      ["bmgs-t", "mgs-svl"],
      ["bcgs-iro-t", "mgs-svl"],
    ]) {
      expectWithin(loss(skeleton, "laeuchli", muscle), 0, 1e-8, skeleton);
    }
    for (const [skeleton, muscle] of [
      ["bmgs", "mgs-svl"],
      ["bmgs-svl", "mgs-lts"],
      ["bmgs-lts", "mgs-svl"],
    ]) {
      expectFailure(loss(skeleton, "laeuchli", muscle), 0.01, skeleton);
    }
  });

  it("each reduction saved costs orthogonality, unless the first pass normalizes", () => {
    for (const id of ["bcgs-iro", "bcgs-iro-p-1s", "bcgs-iro-p-2s"])
      expectWithin(loss(id, "monomial"), 0, 1e-13, id);
    expectWithin(loss("bcgs-iro-3s", "monomial"), 1e-13, 1e-9);
    for (const id of ["bcgs-iro-2s", "bcgs-iro-1s", "bcgs-iro-ls"])
      expectWithin(loss(id, "monomial"), 1e-9, 1, id);
  });

  it("lagged BMGS misses its conjectured uκ", () => {
    expect(loss("bmgs", "glued")).toBeLessThan(5e-9);
    for (const id of ["bmgs-cwy", "bmgs-icwy"]) expectWithin(loss(id, "glued"), 5e-9, 1, id);
    for (const id of ["bmgs-cwy", "bcgs-iro-ls"]) expectBreakdown(loss(id, "laeuchli"), id);
  });

  it.each(["rank_def", "stewart", "s-step"])("singular input needs a second pass: %s", (name) => {
    const stewart = both("bcgs-sror", name);
    expect(stewart.loss).toBeLessThan(1e-13);
    expect(stewart.residual).toBeLessThan(1e-14);
    expect(loss("bcgs-iro", name)).toBeLessThan(1e-11);
    for (const id of ["bcgs", "bmgs"]) expectFailure(loss(id, name), 0.01, id);
  });

  it("only replacement copes with a long monomial sequence", () => {
    const X = monomialSequence(2000, 200);
    expect(run(pair("bcgs-sror", "houseqr", 10), X).loss).toBeLessThan(1e-11);
    expectFailure(run(pair("bcgs-iro", "houseqr", 10), X).loss, 0.01);
  });

  it("a good basis matters most", () => {
    for (const { matrix, skeleton, muscle } of cells) {
      if (matrix !== "newton" || muscle === "globalqr") continue;
      const value = skeleton ? loss(skeleton, matrix, muscle ?? undefined) : alone(muscle, matrix);
      expectWithin(value, 0, 1e-11, `${skeleton}∘${muscle}`);
    }
  });
});
