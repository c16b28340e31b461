import { plainSpace } from "@orthoblock/core";
import { preconditionerNamed } from "@orthoblock/preconditioners";
import { fromTriplets } from "@orthoblock/sparse";
import { describe, expect, it, vi } from "vitest";
import { ColumnQueue } from "../src/lu/column-queue.js";
import { withFill } from "../src/lu/fill-levels.js";
import { factorOnPattern } from "../src/lu/on-pattern.js";
import { entriesOf } from "../src/matrix/entries.js";

/** Tridiagonal, with a dense column at `hub`, and a dense row there too unless `columnOnly`. */
function arrow(n, hub, columnOnly = false) {
  const entries = [];
  for (let i = 0; i < n; i++) {
    entries.push([i, i, 4], [i, hub, 0.1]);
    if (!columnOnly) entries.push([hub, i, 1 / n]);
    if (i > 0) entries.push([i, i - 1, -1], [i - 1, i, -1]);
  }
  const [row, col, data] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
  return fromTriplets({ rows: n, cols: n, row, col, data });
}

function callsOf(object, name, work) {
  const spy = vi.spyOn(object, name);
  work();
  const { length } = spy.mock.calls;
  spy.mockRestore();
  return length;
}

const build = (id, A) => preconditionerNamed(id).build(plainSpace(A.rows), A);

describe("a dense row and column", () => {
  it.each([0, 500, 999])("at %i cost ILU(0) linear work", (hub) => {
    const work = callsOf(entriesOf("real"), "subtractProduct", () =>
      factorOnPattern(arrow(1000, hub), "ilu0"),
    );
    expect(work).toBeLessThan(10 * 1000);
  });

  it("leave LU equal to A on its pattern", () => {
    const A = arrow(200, 0);
    const { L, U } = factorOnPattern(A, "ilu0");
    const at = ({ indptr, indices, data }, i, j) => {
      const k = indices.indexOf(j, indptr[i]);
      return k >= 0 && k < indptr[i + 1] ? data[k] : 0;
    };
    const upper = (k, j) => (k === j ? 1 / U.inverseDiagonal[k] : at(U.strict, k, j));
    for (let i = 0; i < 200; i++) {
      for (const j of A.indices.subarray(A.indptr[i], A.indptr[i + 1])) {
        let sum = upper(i, j);
        for (let k = 0; k < i; k++) sum += at(L.strict, i, k) * upper(k, j);
        expect(sum).toBeCloseTo(at(A, i, j), 14);
      }
    }
  });

  it("cost ILU(k) linear work when they come last, and are refused when they fill everything", () => {
    const work = callsOf(ColumnQueue.prototype, "push", () => withFill(arrow(1000, 999), 2));
    expect(work).toBeLessThan(10 * 1000);
    const A = arrow(20_000, 0);
    expect(() => build("ilu1", A)).toThrow(/row and column 1 .* are dense.*rcm-ilu1/);
    expect(() => build("rcm-ilu1", A)).not.toThrow();
  });

  it("are refused by sai0 before any work, unless they are short", () => {
    for (const columnOnly of [true, false]) {
      const work = callsOf(entriesOf("real"), "addInner", () =>
        expect(() => build("sai0", arrow(1000, 3, columnOnly))).toThrow(/column 4 .* 1000 entries/),
      );
      expect(work).toBe(0);
      expect(() => build("sai0", arrow(100, 3, columnOnly))).not.toThrow();
    }
  });
});
