import { isCsr } from "@orthoblock/core";
import { families, parseDescription } from "@orthoblock/gallery";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fromAddress, toAddress } from "../src/settings/address.js";
import { exactText, shapeOf } from "../src/settings/gallery.js";
import { faultOf } from "../src/settings/limits.js";
import { comparedPairs } from "../src/settings/pairs.js";
import { DEFAULTS } from "../src/settings/settings.js";

describe("the address", () => {
  it("of version 1 keeps its meaning", () => {
    const link =
      "#version=1&matrix=laeuchli:rows=50,cols=12,eta=1e-7&file=a+b.mtx&skeletons=none,bmgs" +
      "&muscles=mgs,cholqr&precision=float32&blockSize=3&measure=residual&skeleton=none" +
      "&muscle=cholqr&compare=muscles&system=file&solver=s-step&preconditioner=ilu0" +
      "&restart=20&iterations=60";
    const { settings, faults } = fromAddress(link);
    expect(faults).toEqual([]);
    expect(settings).toEqual({
      ...{ matrix: "laeuchli:rows=50,cols=12,eta=1e-7", file: "a b.mtx", system: "file" },
      ...{ skeletons: ["none", "bmgs"], muscles: ["mgs", "cholqr"], compare: "muscles" },
      ...{ precision: "float32", blockSize: 3, measure: "residual" },
      ...{ skeleton: "none", muscle: "cholqr", solver: "s-step", preconditioner: "ilu0" },
      ...{ restart: 20, iterations: 60 },
    });
    expect(toAddress(settings)).toBe(link);
  });

  it("carries any file name and any number unchanged", () => {
    const names = fc.oneof(fc.string({ unit: "grapheme" }), fc.constant("%2C&version=2#=+"));
    const numbers = fc.double({ min: 1e-300, max: 1e300, noNaN: true });
    fc.assert(
      fc.property(names, numbers, (file, eta) => {
        const settings = {
          ...DEFAULTS,
          file,
          matrix: `laeuchli:rows=9,cols=3,eta=${exactText(eta)}`,
        };
        const { hash } = new URL(toAddress(settings), "file:///lab.html");
        expect(fromAddress(hash)).toEqual({ settings, faults: [] });
        expect(parseDescription(settings.matrix).values.eta).toBe(eta);
      }),
      { numRuns: 30 },
    );
  });

  it("takes the papers' names, and fills in parameters", () => {
    const { settings } = fromAddress(
      "#version=1&skeletons=BCGSI%2B,bcgs_iro&matrix=standard:cols=5",
    );
    expect(settings.skeletons).toEqual(["bcgs-iro"]);
    expect(settings.matrix).toBe("logscaled:rows=1000,cols=5,kappa=1e6");
  });

  it.each([
    ["#version=2&blockSize=2", 'it has version "2", and this lab reads version 1'],
    ["#blockSize=2", "it has no version"],
    ["#version=1&blockSize=65", 'the block size must be a whole number from 1 to 64, got "65"'],
    ["#version=1&restart=1.5", "the restart length must be a whole number"],
    ["#version=1&muscles=cholrq", 'unknown muscle "cholrq"; did you mean "cholqr"?'],
    ["#version=1&skeletons=", "the heat map needs at least one skeleton"],
    [`#version=1&muscles=${[...Array(999).keys()]}`, "muscles, got 999"],
    ["#version=1&matrix=hilbert:rows=x", "rows must be a finite number"],
    ["#version=1&constructor=%E0%A4%A", 'unknown setting "constructor"'],
  ])("falls back to the defaults, and says why (%#)", (link, fault) => {
    expect(fromAddress(link)).toEqual({
      settings: DEFAULTS,
      faults: [expect.stringContaining(fault)],
    });
  });

  it("keeps the good settings beside a bad one", () => {
    expect(fromAddress("#version=1&solver=cg&blockSize=2").settings.blockSize).toBe(2);
  });
});

it("knows the shape of every gallery matrix without making it", () => {
  const small = { rows: 60, cols: 40, size: 14, vectors: 2, powers: 3, dimensions: 1 };
  for (const { id, parameters } of families) {
    const given = parameters
      .filter((each) => each.id in small)
      .map((p) => `${p.id}=${small[p.id]}`);
    const description = parseDescription([id, ...given].join(","));
    const matrix = description.family.make(description.values, 0);
    const { rows, cols } = matrix;
    expect(shapeOf(description), id).toEqual({ rows, cols, sparse: isCsr(matrix) });
  }
});

it.each([
  ["matrix", [512, 512, false], [513, 513, false], "at most 512 columns"],
  ["matrix", [4, 4, false], [3, 4, false], "at least as many rows as columns"],
  ["matrix", [4, 1, false], [4, 0, false], "at least one row and one column"],
  ["matrix", [1e6, 2, true], [1e6 + 1, 2, true], "at most 2000000 entries"],
  ["system", [1e5, 1e5, true], [1e5 + 1, 1e5 + 1, true], "at most 100000 unknowns"],
  ["system", [1414, 1414, false], [1415, 1415, false], "at most 2000000 entries"],
  ["system", [4, 4, true], [5, 4, true], "a square matrix"],
])("a %s may be %j, but not %j", (use, within, past, need) => {
  const shape = ([rows, cols, sparse]) => ({ rows, cols, sparse });
  expect(faultOf(shape(within), use)).toBeUndefined();
  expect(faultOf(shape(past), use)).toContain(need);
});

it("compares at most eight pairs, the selected one among them", () => {
  const muscles = [..."abcdefghijk"];
  const compared = (muscle) =>
    comparedPairs({ ...DEFAULTS, compare: "muscles", skeleton: "none", muscles, muscle });
  expect(compared("h")).toEqual([..."abcdefgh"].map((muscle) => ({ skeleton: null, muscle })));
  expect(compared("i").map(({ muscle }) => muscle)).toEqual([..."defghijk"]);
});
