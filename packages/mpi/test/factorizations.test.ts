import { describeWithMpi, type Mpi } from "test-support";
import { beforeAll, expect, test } from "vitest";
import { agreedReport } from "./support.js";

/** With the messages of TSQR's binary tree, 2(p − 1), and of its butterfly. */
const jobs: [Mpi, ranks: number, binary: number, butterfly: number][] = [
  ["Open MPI", 3, 4, 4],
  ["Open MPI", 6, 10, 12],
  ["MPICH", 2, 2, 2],
];

for (const [mpi, count, binary, butterfly] of jobs) {
  const suite = () => {
    let report: ReturnType<typeof agreedReport>;
    beforeAll(() => {
      report = agreedReport("factorizations", count, mpi);
    }, 300_000);

    test("qr is as accurate as Householder QR on hard matrices", () => {
      expect(Object.keys(report.errors)).toHaveLength(46);
      for (const [name, error] of Object.entries(report.errors))
        expect(error, name).toBeLessThan(1e-13);
    });

    test("each reduction of each muscle is one collective, or one sweep of TSQR's tree", () => {
      for (const [id, { reductions, collectives, messages }] of Object.entries(report.counts)) {
        const sweeps = messages / (id === "tsqr-butterfly" ? butterfly : binary);
        expect(collectives + sweeps, id).toBe(reductions);
      }
      expect(report.counts.tsqr).toEqual({ reductions: 1, collectives: 0, messages: binary });
      expect(report.counts["tsqr-butterfly"].messages).toBe(butterfly);
      expect(report.counts["cholqr-ro"]).toEqual({ reductions: 2, collectives: 2, messages: 0 });
    });

    test("a sketch does not depend on the ranks", () => {
      expect(Object.keys(report.sketchErrors).length).toBeGreaterThan(5);
      for (const [id, error] of Object.entries(report.sketchErrors))
        expect(error, id).toBeLessThan(1e-14);
    });

    test("lstsq finds the rank and the x of one process", () => {
      expect(report.fits.map(({ rank }) => rank)).toEqual([2, 2, 6]);
      for (const { error } of report.fits) expect(error).toBeLessThan(1e-14);
    });

    test("a breakdown is thrown on every rank, and the job goes on", () => {
      expect(report.breakdown).toBe("BreakdownError");
    });
  };
  describeWithMpi(`on ${count} ranks of ${mpi}`, suite, mpi);
}
