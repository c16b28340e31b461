import { float64 } from "@orthoblock/core";
import { complex, float32 } from "@orthoblock/precision";
import { preconditioners } from "@orthoblock/preconditioners";
import { colouring, groupOf, kWay, reverseCuthillMcKee } from "@orthoblock/sparse";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  above,
  below,
  blocksOf,
  diagonalInverse,
  equilibrating,
  iluFactors,
  iluInverse,
  ilutInverse,
  inOrder,
  none,
  saiInverse,
  schwarzInverse,
  swept,
  underlapInverse,
} from "./definitions.js";
import { eye, gap, inverse, mapped, masked, product, range, scaled, size } from "./dense.js";
import { built, csrOf, FIELDS, randomRows, realRows } from "./support.js";

const ILUT = { dropTolerance: 1e-4, fill: 10, pivotThreshold: 0.1 };
const EXACT = "ilut:drop-tolerance=0,fill=Infinity";
const band = (A, width) => masked(A, (i, j) => Math.abs(i - j) <= width);

function iluBySweeps(A, level, sweeps) {
  const { L, U } = iluFactors(A, level);
  return product(swept(U, [none], sweeps), swept(L, [none], sweeps));
}

function afterEquilibration(A, inner) {
  const { rows, cols } = equilibrating(A);
  return product(cols, inner(product(rows, A, cols)), rows);
}

function kWayParts(A, parts) {
  const partition = kWay(csrOf(A, "complex"), parts);
  return range(partition.bounds.length - 1).map((p) => Array.from(groupOf(partition, p)));
}

const DEFINITIONS = {
  jacobi: diagonalInverse,
  "jacobi-sweeps": (A) => swept(A, [none], 3),
  "jacobi-sweeps:sweeps=2,omega=0.7": (A) => swept(A, [none], 2, 0.7),
  "gauss-seidel": (A) => swept(A, [below]),
  "gauss-seidel:sweeps=3": (A) => swept(A, [below], 3),
  "multicolour-gauss-seidel": (A) =>
    inOrder(A, colouring(csrOf(A)).order, (B) => swept(B, [below])),
  sor: (A) => swept(A, [below], 1, 1.2),
  "sor:sweeps=2,omega=1.5": (A) => swept(A, [below], 2, 1.5),
  ssor: (A) => swept(A, [below, above]),
  "ssor:omega=1.4": (A) => swept(A, [below, above], 1, 1.4),
  "ssor:sweeps=2,omega=0.8": (A) => swept(A, [below, above], 2, 0.8),
  ilu0: (A) => iluInverse(A, 0),
  ilu1: (A) => iluInverse(A, 1),
  ilu2: (A) => iluInverse(A, 2),
  "ilu:level=3": (A) => iluInverse(A, 3),
  "ilu:level=99": inverse,
  "ilu0-jacobi": (A) => iluBySweeps(A, 0, 5),
  "ilu:level=1,jacobi-sweeps=2": (A) => iluBySweeps(A, 1, 2),
  ilut: (A) => ilutInverse(A, ILUT),
  "ilut:drop-tolerance=0.05": (A) => ilutInverse(A, { ...ILUT, dropTolerance: 0.05 }),
  "ilut:fill=0": (A) => ilutInverse(A, { ...ILUT, fill: 0 }),
  [EXACT]: inverse,
  "banded-lu": (A) => inverse(band(A, 1)),
  "banded-lu:bandwidth=4": (A) => inverse(band(A, 4)),
  sai0: saiInverse,
  "block-jacobi": (A) => schwarzInverse(A, blocksOf(A.length, 4), 0, iluInverse),
  "block-jacobi:parts=2,local=sai0": (A) => schwarzInverse(A, blocksOf(A.length, 2), 0, saiInverse),
  ras: (A) => schwarzInverse(A, blocksOf(A.length, 4), 1, iluInverse),
  "ras:parts=3,overlap=2,partitioner=k-way,local=ssor": (A) =>
    schwarzInverse(A, kWayParts(A, 3), 2, DEFINITIONS.ssor),
  underlap: (A) => underlapInverse(A, blocksOf(A.length, 4), 1, iluInverse),
  "underlap:parts=2,depth=2,local=ilu1": (A) =>
    underlapInverse(A, blocksOf(A.length, 2), 2, DEFINITIONS.ilu1),
  equilibration: (A) => afterEquilibration(A, (B) => eye(B.length)),
  "column-equilibration": (A) =>
    mapped(eye(A.length), (a, j) => scaled(a, 1 / A.reduce((sum, row) => sum + size(row[j]), 0))),
  "rcm-ilu0": (A) => inOrder(A, reverseCuthillMcKee(csrOf(A)), iluInverse),
  "equilibrated-ilut": (A) => afterEquilibration(A, DEFINITIONS.ilut),
  [`matched-dissected-balanced-${EXACT}`]: inverse,
};

describe.each(FIELDS)("on %s matrices", (field) => {
  const samples = fc.tuple(fc.integer({ min: 1, max: 13 }), fc.nat(), fc.constantFrom(0.1, 0.3));
  const settings = { seed: 1, numRuns: 8, examples: [[[16, 5, 0.12]]] };

  it.each(Object.entries(DEFINITIONS))("%s is what its definition says", (name, define) => {
    const holds = ([n, seed, density]) => {
      const rows = randomRows(n, seed, field, { density });
      const A = csrOf(rows, field);
      const { whole, left, right } = built(name, A);
      expect(gap(whole, define(rows))).toBeLessThan(1e-13);
      if (left) expect(gap(product(right, left), whole)).toBeLessThan(1e-13);
      expect(A).toEqual(csrOf(rows, field));
    };
    fc.assert(fc.property(samples, holds), settings);
  });

  it.each([0.1, 1])(
    "ILUT with pivot threshold %d swaps the columns that it should",
    (threshold) => {
      const options = { dropTolerance: 0.02, fill: 2, pivotThreshold: threshold };
      for (const seed of range(6)) {
        const rows = randomRows(12, seed, field, { density: 0.5, weight: 0 });
        const name = `ilut:drop-tolerance=0.02,fill=2,pivot-threshold=${threshold}`;
        expect(gap(built(name, csrOf(rows, field)).whole, ilutInverse(rows, options))).toBeLessThan(
          1e-11,
        );
      }
    },
  );

  it("splits ILU into L⁻¹ and U⁻¹", () => {
    const rows = randomRows(12, 3, field);
    const [{ L, U }, { left, right }] = [iluFactors(rows, 1), built("ilu1", csrOf(rows, field))];
    expect(gap(left, inverse(L))).toBeLessThan(1e-14);
    expect(gap(right, inverse(U))).toBeLessThan(1e-14);
  });

  it("splits the band, with partial pivoting, into PᵀL with no entry above 1 and a triangle", () => {
    const rows = randomRows(12, 4, field, { density: 1, weight: 0 });
    const { whole, left, right } = built("banded-lu:bandwidth=2", csrOf(rows, field));
    expect(gap(whole, inverse(band(rows, 2)))).toBeLessThan(1e-12);
    expect(Math.max(...inverse(left).flat().map(size))).toBeCloseTo(1, 12);
    expect(
      gap(
        masked(right, (i, j) => j >= i),
        right,
      ),
    ).toBe(0);
  });

  it("undoes a shuffle of the columns by matching", () => {
    const rows = randomRows(12, 6, field);
    const shuffled = rows.map((row) => row.map((_, j) => row[(5 * j + 3) % 12]));
    const { whole } = built("matched-ilu0", csrOf(shuffled, field));
    const expected = iluInverse(rows);
    expect(
      gap(
        whole,
        range(12).map((j) => expected[(5 * j + 3) % 12]),
      ),
    ).toBeLessThan(1e-13);
  });
});

it("defines every id but those that match, shift or choose, which have tests of their own", () => {
  const others = preconditioners.map(({ id }) => id).filter((id) => !(id in DEFINITIONS));
  expect(others).toEqual(["auto", "amg", "ic0", "lu", "cholesky", "matched-ilut"]);
});

it("keeps symmetry in Jacobi's split", () => {
  const { left, right } = built(
    "jacobi",
    csrOf(
      realRows([
        [4, 1],
        [1, 16],
      ]),
    ),
  );
  const roots = realRows([
    [0.5, 0],
    [0, 0.25],
  ]);
  expect([left, right]).toEqual([roots, roots]);
});

// ic0 and cholesky refuse these matrices, which are not Hermitian. They have tests of their own.
describe.each(
  preconditioners.map(({ id }) => id).filter((id) => !["ic0", "cholesky"].includes(id)),
)("%s", (id) => {
  const rows = randomRows(10, 2);
  const A = csrOf(rows);

  it("serves complex vectors with a real matrix, and is rounded in float32", () => {
    const { whole } = built(id, A);
    expect(gap(built(id, A, complex(float64)).whole, whole)).toBeLessThan(1e-15);
    const rounding = gap(built(id, A, float32).whole, whole);
    expect(rounding).toBeGreaterThan(1e-10);
    expect(rounding).toBeLessThan(1e-6);
  });

  it("takes plain arrays with unsorted rows and duplicates", () => {
    const backwards = range(10).flatMap((i) =>
      range(A.indptr[i + 1])
        .slice(A.indptr[i])
        .reverse(),
    );
    const twice = backwards.flatMap((k) => [k, k]);
    const messy = {
      ...A,
      indptr: Array.from(A.indptr, (start) => 2 * start),
      indices: twice.map((k) => A.indices[k]),
      data: twice.map((k) => A.data[k] / 2),
    };
    expect(built(id, messy)).toEqual(built(id, A));
  });

  it.each(FIELDS)("does not depend on the scale of a %s matrix", (field) => {
    const entries = randomRows(10, 2, field);
    const { whole } = built(id, csrOf(entries, field));
    for (const factor of [2 ** -900, 2 ** 900]) {
      const far = built(
        id,
        csrOf(
          mapped(entries, (a) => scaled(a, factor)),
          field,
        ),
      ).whole;
      expect(
        gap(
          mapped(far, (a) => scaled(a, factor)),
          whole,
        ),
      ).toBeLessThan(1e-12);
    }
  });
});
