import { describeWithMpi } from "test-support";
import { beforeAll, describe, expect, test } from "vitest";
import { reports } from "./support.js";

describeWithMpi("QR on a block-cyclic grid", () => {
  let ranks: ReturnType<typeof reports>;
  beforeAll(() => {
    ranks = reports("grid", 4);
  }, 300_000);

  test("block (i, j) lies in row i mod 2 and column j mod 2 of a 2×2 grid", () => {
    expect(ranks[0].layout).toEqual({ rows: [0, 1, 2, 6, 7, 8], cols: [0, 1, 2, 6, 7] });
    expect(ranks[2].layout).toEqual({ rows: [3, 4, 5, 9, 10], cols: [0, 1, 2, 6, 7] });
  });

  test.each([
    ["2×2", 35],
    ["3×1", 15],
    ["1×3", 8],
    ["1×1", 28],
  ])("on %s, all methods are stable and give the R of one process", (shape, count) => {
    const cases = ranks.flatMap(({ errors }) => Object.entries(errors));
    const ofShape = cases.filter(([name]) => name.startsWith(shape));
    expect(new Set(ofShape.map(([name]) => name)).size).toBe(count);
    for (const [name, measures] of ofShape) {
      // JSON turns NaN into null.
      for (const [what, error] of Object.entries(measures))
        expect(error ?? Number.NaN, `${name}: ${what}`).toBeLessThan(1e-14);
    }
  });

  test("a muscle's breakdown is thrown on every rank, and the job goes on", () => {
    for (const { breakdown } of ranks) expect(breakdown).toBe("BreakdownError at 4");
  });

  describe("messages for a 32×32 matrix on 4×1", () => {
    const of = (run: string) => ranks.map(({ traffic }) => traffic[run].column);
    const rounds = (run: string) =>
      Math.max(...of(run).map(({ collectives, exchanges }) => 2 * collectives + exchanges));

    test.each([4, 8])("with blocks of %i", (b) => {
      const panels = 32 / b;
      const updates = panels - 1;
      expect(of(`blocked-householder, ${b}`)[0].collectives).toBe(2 * 32 + updates);
      expect(of(`caqr-hr, ${b}`)[0].collectives).toBe(panels + updates);
      expect(of(`blocked-yamamoto, ${b}`)[0].collectives).toBe(panels + updates);
      // Each edge of a tree carries an R, and rows there and back. The last panels have 3, 2 and 1 ranks.
      const edges = 3 * (panels - 3) + 2 + 1;
      const caqr = of(`caqr, ${b}`);
      expect(caqr.reduce((sum, { messages }) => sum + messages, 0)).toBe(3 * edges);
      expect(caqr[0].collectives).toBe(0);
      for (const id of ["blocked-householder", "caqr", "caqr-hr"])
        expect(ranks[0].traffic[`${id}, ${b}`].row.collectives).toBe(panels);
    });

    // A collective on four ranks counts as two rounds.
    test("only Householder's rounds do not fall with the number of panels", () => {
      expect(rounds("blocked-householder, 8")).toBeGreaterThan(
        0.9 * rounds("blocked-householder, 4"),
      );
      for (const id of ["caqr", "caqr-hr"]) {
        expect(rounds(`${id}, 8`)).toBeLessThan(0.55 * rounds(`${id}, 4`));
        expect(rounds(`${id}, 4`)).toBeLessThan(rounds("blocked-householder, 4") / 4);
      }
    });

    test("in an update CAQR's root sends log p times the words of CAQR-HR's", () => {
      expect(of("caqr, update")[0].messageWords).toBe(2 * 4 * 32);
      // Each reduction has one word more, for votes.
      expect(of("caqr-hr, update")[0].collectiveWords).toBe(4 * 32 + 1);
    });

    test("aggregation makes one update of four", () => {
      expect([1, 4].map((panels) => of(`apply, ${panels}`)[0].collectives)).toEqual([8, 2]);
    });
  });

  test("bad input is refused with its cause", () => {
    const causes = {
      shape: "a 2×1 grid needs 2 ranks, but there are 1",
      blockSize: "blockSize must be a whole number of at least 1, got 0",
      key: 'unknown option "blockSize"',
      skeleton: "bcgs",
      trees: "cannot be aggregated",
      muscle: "caqr-hr takes no muscle",
      muscleId: "muscle must be an object",
      notCut: "A.own must be a dense",
      share: "share of a 3×2 matrix is 3×2, but A.own is 2×2",
      nan: "A has NaN in row 2, column 1",
      overflow: "too large for float64",
      rowsOfB: "B has 1 rows, but A has 2",
    };
    const [messages] = reports("grid-refusals", 1);
    for (const [call, cause] of Object.entries(causes))
      expect(messages[call]).toMatch(new RegExp(`^InputError: .*${cause}`));
  });
});
