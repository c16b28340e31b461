import { laplacian } from "@orthoblock/gallery";
import {
  colouring,
  ghostLevels,
  groupOf,
  kWay,
  localNestedDissection,
  nestedDissection,
  ownersOf,
  permuted,
  reverseCuthillMcKee,
  rowBlocks,
  underlapRows,
} from "@orthoblock/sparse";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ascending, csrOf, forAll, range, shuffledOrder, squares, storedIn } from "./support.js";

const shuffled = (A) => permuted(A, shuffledOrder(A.rows));
const listed = (groups) =>
  range(groups.bounds.length - 1).map((g) => Array.from(groupOf(groups, g)));
const bandwidth = (A) => storedIn(A).reduce((most, [i, j]) => Math.max(most, Math.abs(i - j)), 0);
const partCounts = fc.integer({ min: 1, max: 7 });

function cut(A, partition) {
  const owners = ownersOf(partition);
  return storedIn(A).filter(([i, j]) => i < j && owners[i] !== owners[j]).length;
}

/** Entries of the Cholesky factor: each column passes its pattern on to its first row. */
function fillOf(A) {
  const below = range(A.rows).map(() => new Set());
  for (const [i, j] of storedIn(A)) if (i > j) below[j].add(i);
  for (const rows of below) {
    const [parent, ...others] = ascending(rows);
    for (const i of others) below[parent].add(i);
  }
  return below.reduce((sum, { size }) => sum + size, 0);
}

describe("orderings", () => {
  it.each([reverseCuthillMcKee, nestedDissection])(
    "%o lists every row once, on any pattern",
    (order) => {
      forAll(squares(80), (rows) => {
        expect(ascending(order(csrOf(rows)))).toEqual(range(rows.length));
      });
      expect(order(csrOf([]))).toHaveLength(0);
      expect(() => order(csrOf([[1, 2]]))).toThrow("needs a square matrix");
    },
  );

  it.each([
    ["a path", laplacian(200, 1), 1],
    ["a grid", laplacian(20), 20],
  ])("RCM recovers the band of %s after a shuffle", (_, matrix, width) => {
    const A = shuffled(matrix);
    expect(bandwidth(permuted(A, reverseCuthillMcKee(A)))).toBe(width);
  });

  it("RCM is reversed, so a star does not fill in", () => {
    const star = csrOf(range(20).map((i) => range(20).map((j) => (i * j === 0 ? 1 : 0))));
    expect(fillOf(permuted(star, reverseCuthillMcKee(star)))).toBe(19);
  });

  it("nested dissection halves the fill of a grid", () => {
    const A = laplacian(60);
    expect(fillOf(permuted(A, nestedDissection(A)))).toBeLessThan(fillOf(A) / 2);
  });

  it("local nested dissection reorders within the parts", () => {
    const A = laplacian(20);
    const parts = listed(localNestedDissection(A, rowBlocks(A, 3)));
    expect(parts.map(ascending)).toEqual(listed(rowBlocks(A, 3)));
    for (const part of parts) expect(part).not.toEqual(ascending(part));
  });

  it("a colouring couples no two rows of a colour, and is red-black on a grid", () => {
    forAll(squares(30), (rows) => {
      const colours = ownersOf(colouring(csrOf(rows)));
      expect(
        storedIn(csrOf(rows)).filter(([i, j]) => i !== j && colours[i] === colours[j]),
      ).toEqual([]);
    });
    expect(listed(colouring(laplacian(3)))).toEqual([
      [0, 2, 4, 6, 8],
      [1, 3, 5, 7],
    ]);
  });
});

describe("partitions", () => {
  it("row blocks are even, and never empty", () => {
    expect(listed(rowBlocks({ rows: 7 }, 3))).toEqual([
      [0, 1],
      [2, 3],
      [4, 5, 6],
    ]);
    expect(listed(rowBlocks({ rows: 2 }, 5))).toEqual([[0], [1]]);
  });

  it("k-way parts hold every row once and are balanced, on any pattern", () => {
    forAll(squares(150), partCounts, (rows, count) => {
      const parts = listed(kWay(csrOf(rows), count));
      expect(ascending(parts.flat())).toEqual(range(rows.length));
      expect(parts).toHaveLength(Math.min(count, rows.length));
      for (const { length } of parts)
        expect(length).toBeLessThanOrEqual(1.03 * Math.ceil(rows.length / count));
    });
  });

  it.each([
    [2, 48],
    [4, 96],
    [16, 288],
  ])(
    "%d k-way parts of a shuffled grid cut at most 1.5 times the %d edges of rectangles",
    (parts, ideal) => {
      const A = shuffled(laplacian(48));
      expect(cut(A, kWay(A, parts))).toBeLessThanOrEqual(1.5 * ideal);
    },
  );

  it("bad counts and bounds are refused", () => {
    const A = laplacian(2);
    expect(() => kWay(A, 0)).toThrow("parts must be a whole number of at least 1, got 0");
    expect(() => ghostLevels(A, rowBlocks(A, 2), -1)).toThrow("depth must be");
    expect(() => ownersOf({ order: range(4), bounds: [0, 3, 2, 4] })).toThrow(
      "must rise from 0 to 4",
    );
  });
});

describe("ghost rows", () => {
  it("are grouped by their distance along the edges i → j", () => {
    forAll(squares(25), partCounts, (rows, count) => {
      const A = csrOf(rows);
      const partition = kWay(A, count);
      const expected = listed(partition).map((own) => {
        const levels = [own];
        for (const depth of range(3)) {
          const isNext = (j) =>
            !levels.flat().includes(j) && levels[depth].some((i) => rows[i][j] !== 0);
          levels.push(range(A.rows).filter(isNext));
        }
        return levels;
      });
      expect(ghostLevels(A, partition, 3).map(listed)).toEqual(expected);
    });
  });

  it("put in the underlap what another part reaches, not what reaches another part", () => {
    const A = csrOf(range(6).map((i) => range(6).map((j) => (j === i || j === i + 1 ? 1 : 0))));
    expect(Array.from(underlapRows(A, rowBlocks(A, 2), 2))).toEqual([0, 0, 0, 1, 1, 0]);
  });

  // Yamazaki and others, "Improving the performance of CA-GMRES on multicores with multiple GPUs", 2014.
  it("are few in the natural order, many after a shuffle, and few again after RCM", () => {
    const ghosts = (A, depth) => ghostLevels(A, rowBlocks(A, 3), depth)[1].order.length - 1200;
    const [natural, random] = [laplacian(60), shuffled(laplacian(60))];
    const narrowed = permuted(random, reverseCuthillMcKee(random));
    expect(ghosts(random, 1)).toBeGreaterThan(1500);
    for (const depth of [1, 2, 3, 4, 5]) {
      expect(ghosts(natural, depth)).toBe(120 * depth);
      expect(ghosts(narrowed, depth)).toBeLessThanOrEqual(150 * depth);
    }
  });
});
