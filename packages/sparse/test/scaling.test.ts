import { balancing, equilibration, maximumProductMatching, scaled } from "@orthoblock/sparse";
import { describe, expect, it } from "vitest";
import { ascending, csrOf, forAll, range, rowsOf, squares } from "./support.js";

const columnsOf = (rows) => rows[0].map((_, j) => rows.map((row) => row[j]));
const NORMS = [
  [1, (x) => x.reduce((sum, a) => sum + Math.abs(a), 0)],
  [2, (x) => Math.hypot(...x)],
  [Number.POSITIVE_INFINITY, (x) => Math.max(...x.map(Math.abs))],
];

describe("equilibration", () => {
  it.each(NORMS)(
    "divides by %d-norms in the order asked for, and spares zero lines",
    (norm, normOf) => {
      const unit = (lines) => lines.map((line) => line.map((a) => a / (normOf(line) || 1)));
      const steps = { rows: unit, columns: (rows) => columnsOf(unit(columnsOf(rows))) };
      forAll(squares(7), (rows) => {
        for (const sides of ["rows", "columns", "rows-columns", "columns-rows"]) {
          const expected = sides
            .split("-")
            .reduce((B, side) => steps[side](B), rows)
            .flat();
          const actual = rowsOf(
            scaled(csrOf(rows), equilibration(csrOf(rows), { sides, norm })),
          ).flat();
          expect(Math.max(...actual.map((a, k) => Math.abs(a - expected[k])))).toBeLessThan(1e-15);
        }
      });
    },
  );

  it.each([1, 1e-300, 1e300])("takes the modulus of complex entries of size %d", (size) => {
    const A = { ...csrOf([[1, 1]]), data: [3 * size, 4 * size, 0, 12 * size], field: "complex" };
    expect(equilibration(A, { sides: "rows", norm: 2 }).rowScale[0] * size).toBeCloseTo(1 / 13, 15);
  });
});

describe("balancing", () => {
  it("is a similarity by powers of two that never raises the sum of the moduli", () => {
    const total = (rows) => NORMS[0][1](rows.flat());
    forAll(squares(8), (rows) => {
      const scaling = balancing(csrOf(rows));
      expect(scaling.rowScale.every((d, i) => d * scaling.colScale[i] === 1)).toBe(true);
      expect(scaling.rowScale.every((d) => Number.isInteger(Math.log2(d)))).toBe(true);
      expect(total(rowsOf(scaled(csrOf(rows), scaling)))).toBeLessThanOrEqual(total(rows));
    });
  });

  it("undoes a bad similarity", () => {
    const d = [1, 1e40, 1e-70, 1e9];
    const A = csrOf(d.map((left) => d.map((right) => left / right)));
    expect(Math.max(...scaled(A, balancing(A)).data)).toBeLessThan(4);
  });
});

describe("the matching", () => {
  const permutations = (items) =>
    items.length === 0
      ? [[]]
      : items.flatMap((first) =>
          permutations(items.filter((item) => item !== first)).map((rest) => [first, ...rest]),
        );

  it("has the rank and the product that a search of all permutations finds", () => {
    forAll(squares(6), (sparse) => {
      const anti = (row, i) => row.map((a, j) => a || (i + j === row.length - 1 ? 1e-3 : 0));
      for (const rows of [sparse, sparse.map(anti)]) {
        const diagonal = (order) => Array.from(order, (j, i) => Math.abs(rows[i][j]));
        const rank = (order) => diagonal(order).filter((a) => a > 0).length;
        const log = (order) => diagonal(order).reduce((sum, a) => sum + Math.log(a), 0);
        const all = permutations(range(rows.length));
        const { colOrder, structuralRank } = maximumProductMatching(csrOf(rows));
        expect(ascending(colOrder)).toEqual(range(rows.length));
        expect(structuralRank).toBe(Math.max(...all.map(rank)));
        expect(rank(colOrder)).toBe(structuralRank);
        expect(log(colOrder)).toBeCloseTo(Math.max(...all.map(log)), 10);
      }
    });
  });

  // Such a scaling proves that the product is the largest, at sizes that no search can reach.
  it("scales no entry above 1 and, at full rank, the matched ones to 1", () => {
    forAll(squares(60), (rows) => {
      const { colOrder, scaling, structuralRank } = maximumProductMatching(csrOf(rows));
      const B = rowsOf(scaled(csrOf(rows), scaling));
      expect(Math.max(...B.flat().map(Math.abs))).toBeLessThan(1 + 1e-12);
      if (structuralRank < rows.length) return;
      expect(Math.min(...B.map((row, i) => Math.abs(row[colOrder[i]])))).toBeGreaterThan(1 - 1e-12);
    });
  });

  it("keeps the diagonal in a tie, and never matches a stored zero", () => {
    const A = csrOf([
      [1, 1],
      [1, 1],
    ]);
    expect(Array.from(maximumProductMatching(A).colOrder)).toEqual([0, 1]);
    expect(maximumProductMatching({ ...A, data: [0, 1, 0, 1] }).structuralRank).toBe(1);
  });

  it("gives no scaling where it would leave the range of float64", () => {
    const chain = range(9).map((i) => range(9).map((j) => (j === i ? 1 : j === i + 1 ? 1e100 : 0)));
    expect(maximumProductMatching(csrOf(chain))).toMatchObject({
      structuralRank: 9,
      scaling: undefined,
    });
  });
});

it.each([equilibration, balancing, maximumProductMatching])(
  "%o names an entry that is not finite",
  (scale) => {
    expect(() =>
      scale(
        csrOf([
          [1, 0],
          [Number.NaN, 1],
        ]),
      ),
    ).toThrow("row 2, column 1 (counting from 1) is not finite");
  },
);

it("refuses shapes that do not fit", () => {
  const wide = csrOf([[1, 2]]);
  expect(() => maximumProductMatching(wide)).toThrow("a matching needs a square matrix, got 1×2");
  expect(() => balancing(wide)).toThrow("needs a square matrix");
  expect(() => scaled(wide, { rowScale: [1], colScale: [1] })).toThrow("cannot scale a 1×2 matrix");
});
