import { describeWithMpi, type Mpi } from "test-support";
import { beforeAll, expect, test } from "vitest";
import { reports } from "./support.js";

const jobs: [Mpi, number][] = [
  ["Open MPI", 5],
  ["MPICH", 2],
];

for (const [mpi, count] of jobs) {
  const suite = () => {
    let all: ReturnType<typeof reports>;
    beforeAll(() => {
      all = reports("operators", count, mpi);
    }, 300_000);
    const expectOfAll = (name: string, value: unknown) =>
      expect(all.map((report) => report[name])).toEqual(Array(count).fill(value));

    test("products, adjoints, gathers and triangles give what one process gives", () => {
      expect(Object.keys(all[0].errors)).toHaveLength(35);
      for (const [name, units] of Object.entries(all[0].errors)) {
        expect(units ?? Infinity, name).toBeLessThan(8);
      }
    });

    test("a product sends nothing until its queue runs", () => expectOfAll("queued", 0));

    test("the messages of two spaces keep their order, whichever queue a rank runs", () =>
      expectOfAll("inOrder", [0, 0]));

    test("a posted reduction has the bits of one that blocks", () => {
      expect(Object.values(all[0].sameBits)).toEqual(Array(20).fill(true));
    });

    test("posted reductions count once, and are read in any order", () =>
      expectOfAll("posting", { seesTheBlockAsItWas: [true, true], reductions: 3, started: 2 }));

    test("a yes is reported once, though two reductions carry it", () =>
      expectOfAll("votes", [true, false]));

    test("closing completes a reduction that nobody read", () => expectOfAll("waitsOnClose", 1));

    test("a foreign domain and an entry outside the triangle are refused", () => {
      for (const { foreign, stray } of all) {
        expect(foreign).toMatch(/must be a sibling of its range/);
        expect(stray).toMatch(/in column \d, outside the (lower|upper) triangle/);
      }
    });
  };
  describeWithMpi(`on ${count} ranks of ${mpi}`, suite, mpi);
}
