import { readFileSync } from "node:fs";
import { InputError, MemoryError, partsOf } from "@orthoblock/core";
import { families, generate, logscaled } from "@orthoblock/gallery";
import { describe, expect, it } from "vitest";

const sizes = (family, values) =>
  `${family.id}:${family.parameters.filter(({ id }) => id in values).map(({ id }) => `${id}=${values[id]}`)}`;
const SMALL = { rows: 41, cols: 40, size: 12 };

describe.each(families)("the family $id", (family) => {
  it("is in the manual, with its parameters and their defaults", () => {
    const page = readFileSync(new URL("../../../docs/gallery.md", import.meta.url), "utf8");
    const row = page.split("\n").find((line) => line.startsWith(`| \`${family.id}\``));
    const listed = [...row.split("|")[2].matchAll(/([\w-]+)=([^, ]+)/g)];
    expect(listed.map(([, id, value]) => [id, Number(value)])).toEqual(
      family.parameters.map((each) => [each.id, Number(each.default.toPrecision(5))]),
    );
  });

  it("is finite and repeatable", () => {
    const name = sizes(family, family.id === "elastic-beam" ? { size: 2 } : SMALL);
    const A = generate(name, 7);
    const entries = A.indptr ? A.indptr[A.rows] : A.rows * A.cols;
    expect(A.data.filter(Number.isFinite)).toHaveLength(entries * partsOf(A.field));
    expect(generate(name, 7)).toEqual(A);
  });

  it("refuses a size that no machine holds", () => {
    expect(() => generate(sizes(family, { rows: 4e12, cols: 1200, size: 4e12 }))).toThrow(
      MemoryError,
    );
  });

  it("names each parameter that is not a number, or a size that is not whole and positive", () => {
    const defaults = Object.fromEntries(
      family.parameters.map(({ id, default: value }) => [id, SMALL[id] ?? value]),
    );
    for (const { id } of family.parameters) {
      const isSize = /rows|cols|size|dimensions|vectors|powers/.test(id);
      for (const bad of isSize ? [NaN, 0, -3, 2.5] : [NaN, Infinity]) {
        expect(() => family.make({ ...defaults, [id]: bad }, 0)).toThrow(
          new RegExp(`^${id} must `),
        );
      }
    }
  });
});

describe("generate", () => {
  it("reads aliases, any order and the seed", () => {
    const expected = logscaled(9, 3, 1e4, 5);
    expect(generate("Standard:kappa=1e4,cols=3:rows=9", 5)).toEqual(expected);
    expect(generate("logscaled:rows=9,cols=3,kappa=1e4", 6)).not.toEqual(expected);
    expect(generate("rank_def:block_size=2").cols).toBe(24);
  });

  it("has no name twice", () => {
    const names = families.flatMap(({ id, aliases = [] }) => [id, ...aliases]);
    expect(new Set(names).size).toBe(names.length);
  });

  it.each([
    ["logscald", 'unknown gallery matrix "logscald"; did you mean "logscaled"?'],
    ["laplacian:rows=4", 'laplacian has no parameter "rows"; it has size, dimensions, shift'],
    ["hilbert:rows", 'rows must be a finite number, got ""'],
    ["hilbert:rows=ten", 'rows must be a finite number, got "ten"'],
    ["hilbert:rows=2,rows=3", "rows is given twice"],
    ["logscaled:kappa=0.5", "kappa must be a finite number of at least 1, got 0.5"],
    ["laplacian:dimensions=4", "dimensions must be a whole number from 1 to 3, got 4"],
    ["glued:cols=10,block-size=4", "cols must be a multiple of block-size, 4, got 10"],
    ["laeuchli:rows=5,cols=5", "rows must be at least 6 for 5 columns, got 5"],
    ["orthonormal:rows=2,cols=3", "rows must be at least 3 for 3 columns, got 2"],
    ["stewart:cols=14", "cols must be a whole number of at least 15, got 14"],
    ["rank-deficient:cols=4", "cols must be a whole number of at least 8, got 4"],
    ["uniform:low=2", "high must be a finite number of at least 2, got 1"],
    [
      "glued:kappa=1e200,block-kappa=1e200",
      "the entries of glued-blocks overflow with these parameters",
    ],
  ])("refuses %s", (description, message) => {
    expect(() => generate(description)).toThrow(InputError);
    expect(() => generate(description)).toThrow(message);
  });
});
