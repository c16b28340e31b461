import { InputError, plainSpace } from "@orthoblock/core";
import { float32 } from "@orthoblock/precision";
import {
  blockJacobiWith,
  ilu0,
  iluWith,
  matched,
  preconditionerNamed,
  preconditioners,
  reordered,
  sorWith,
  ZeroPivotError,
} from "@orthoblock/preconditioners";
import { describe, expect, it } from "vitest";
import { gap, inverse, masked } from "./dense.js";
import { built, csrOf, FIELDS, randomRows, realRows } from "./support.js";

const csr = (rows) => csrOf(realRows(rows));
const failsInRow = (row) => expect.objectContaining({ name: "ZeroPivotError", row });

describe("a zero pivot", () => {
  const cancelling = [
    [1, 1, 0],
    [1, 1, 1],
    [0, 1, 1],
  ];

  it("that arises by cancellation is named by its row", () => {
    expect(() => built("ilu0", csr(cancelling))).toThrow(ZeroPivotError);
    expect(() => built("ilu0", csr(cancelling))).toThrow(
      "ilu0 met a zero pivot in row 2 (counting from 1)",
    );
    expect(() => built("ilut:pivot-threshold=0", csr(cancelling))).toThrow(failsInRow(1));
  });

  it.each(["ilut", "banded-lu", "auto"])("is avoided by %s, which pivots", (id) => {
    expect(gap(built(id, csr(cancelling)).whole, inverse(realRows(cancelling)))).toBeLessThan(
      1e-15,
    );
  });

  it("does not arise where elimination fills a diagonal entry that is not stored", () => {
    const { left, right } = built(
      "ilu0",
      csr([
        [2, 1],
        [1, 0],
      ]),
    );
    expect(
      gap(
        inverse(left),
        realRows([
          [1, 0],
          [0.5, 1],
        ]),
      ),
    ).toBe(0);
    expect(
      gap(
        inverse(right),
        realRows([
          [2, 1],
          [0, -0.5],
        ]),
      ),
    ).toBe(0);
  });

  const dividing = preconditioners
    .map(({ id }) => id)
    .filter((id) => !/^auto|^amg|^ic0|^lu|^cholesky|equilibration/.test(id));
  it.each([...dividing, "rcm-ssor", "matched-rcm-ilut", "ras:partitioner=k-way,local=rcm-ilu1"])(
    "of %s is named by the caller's row, whatever the order inside",
    (name) => {
      for (const field of FIELDS) {
        for (const row of [0, 4, 11]) {
          const rows = masked(randomRows(12, 1, field), (i, j) => i !== row && j !== row);
          expect(() => built(name, csrOf(rows, field))).toThrow(failsInRow(row));
        }
      }
    },
  );

  it("gives way to a stand-in under least-pivot", () => {
    const { whole } = built(
      "ilut:least-pivot=1e-10",
      csr([
        [1, 2],
        [2, 4],
      ]),
    );
    expect(
      gap(
        inverse(whole),
        realRows([
          [1, 2],
          [2, 8],
        ]),
      ),
    ).toBeLessThan(1e-15);
  });
});

describe("an overflow", () => {
  it("of float64 in the factors is named by its row", () => {
    expect(() =>
      built(
        "ilu0",
        csr([
          [1e-200, 1e200],
          [1e200, 1],
        ]),
      ),
    ).toThrow(/overflowed float64 in row 2/);
    expect(() =>
      built(
        "jacobi",
        csr([
          [1, 0],
          [0, 1e-320],
        ]),
      ),
    ).toThrow(/overflowed float64 in row 2/);
  });

  it.each(["jacobi", "sor", "ssor", "ilu0", "ilut", "sai0", "auto"])(
    "of float32 by %s is too",
    (id) => {
      const A = csr([
        [1, 0],
        [0, 1e-42],
      ]);
      expect(() => built(id, A, float32)).toThrow(/overflowed float32 in row 2/);
    },
  );
});

describe("a description", () => {
  it.each([
    ["ILU(1)", "ilu1"],
    ["ilu:level=4", "ilu4"],
    ["RCM_GS:sweeps=2", "rcm-gauss-seidel"],
    [
      "matched-equilibrated-dissected-ILUTP:scale=false, norm=2",
      "matched-equilibrated-dissected-ilut",
    ],
    ["none", "identity"],
    ...preconditioners.map(({ id }) => [id, id]),
  ])("%s gives %s", (description, id) => {
    expect(preconditionerNamed(description).id).toBe(id);
  });

  it.each([
    ["jacoby", 'unknown preconditioner "jacoby"; did you mean "jacobi"?'],
    ["rcm-jacoby", 'did you mean "jacobi"?'],
    ["", "unknown preconditioner"],
    ["rcm-rcm-ilu0", "the prefix rcm is given twice"],
    ["jacobi:omega=1", 'jacobi has no option "omega"; it has none'],
    ["ssor:omga=1", 'no option "omga"; it has sweeps, omega'],
    ["sor:omega=1,omega=1", "omega of sor is given twice"],
    ["sor:omega=2", "omega must be above 0 and below 2, got 2"],
    ["sor:omega", 'omega must be above 0 and below 2, got ""'],
    ["gauss-seidel:sweeps=0", "sweeps must be a whole number of at least 1, got 0"],
    ["ilu:level=1.5", "level must be a whole number"],
    ["ilut:fill=many", 'fill must be a whole number of at least 0, got "many"'],
    ["ilut:drop-tolerance=-1", "dropTolerance must be a number from 0 to 1"],
    ["banded-lu:bandwidth=-1", "bandwidth must be"],
    ["ras:overlap=-1", "overlap must be"],
    ["ras:partitioner=kway", 'did you mean "k-way"?'],
    ["underlap:local=ilu00", "unknown preconditioner"],
    ["block-jacobi:parts=0", "parts must be"],
    ["matched-ilut:scale=1", "scale must be true or false"],
    ["equilibrated-ilut:norm=3", "norm must be 1, 2 or Infinity"],
    ["equilibrated-ilut:sides=row", 'did you mean "rows"?'],
  ])("%j is refused", (description, message) => {
    const use = () => built(description, csr([[1]]));
    expect(use).toThrow(InputError);
    expect(use).toThrow(message);
  });
});

it.each([
  [() => iluWith({ levels: 1 }), 'unknown option "levels"; the options are level, jacobiSweeps'],
  [() => iluWith(2), "the options must be an object"],
  [() => sorWith({ omega: Number.NaN }), "omega must be"],
  [() => matched("ilut"), "must be a preconditioner object"],
  [() => blockJacobiWith({ partitioner: "k-way" }), "partitioner must be a function"],
  [
    () =>
      built(
        reordered(ilu0, () => [0, 0]),
        csr([
          [1, 0],
          [0, 1],
        ]),
      ),
    "each of 0 to 1 once",
  ],
  [() => ilu0.build(plainSpace(3), csr([[1]])), "ilu0 needs a 3×3 matrix, got 1×1"],
])("refuses the misuse %#", (use, message) => {
  expect(use).toThrow(message);
});

it("names what auto chose inside a prefix, but not inside subdomains", () => {
  const A = csr([
    [2, 1],
    [1, 2],
  ]);
  expect(built("rcm-auto", A).method).toBe("rcm-ilu0");
  expect(built("block-jacobi:local=auto", A).method).toBeUndefined();
});
