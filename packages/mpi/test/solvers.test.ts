import { describeWithData, describeWithMpi, type Mpi } from "test-support";
import { beforeAll, expect, test } from "vitest";
import { agreedReport } from "./support.js";

const jobs: [Mpi, number][] = [
  ["Open MPI", 4],
  ["MPICH", 2],
];

for (const [mpi, count] of jobs) {
  const suite = () => {
    let report: ReturnType<typeof agreedReport>;
    beforeAll(() => {
      report = agreedReport("solvers", count, mpi);
    }, 300_000);

    test("every solver and preconditioner does what it does in one process", () => {
      expect(Object.keys(report.cases).length).toBeGreaterThan(25);
      for (const [name, { reasons, iterations, error }] of Object.entries(report.cases)) {
        expect(reasons, name).toEqual(["converged", "converged"]);
        expect(Math.abs(iterations[0] - iterations[1]), name).toBeLessThanOrEqual(1);
        expect(error, name).toBeLessThan(1e-7);
      }
    });

    test("a solve makes one collective for each reduction that it reports", () => {
      for (const [name, [collectives, reductions]] of Object.entries(report.counts)) {
        expect(collectives, name).toBe(reductions);
      }
    });

    test("one rank's callback stops all ranks", () => {
      expect(report.stopped).toEqual(["stopped", 6]);
    });

    test("a preconditioner that is built on each rank's block says so", () => {
      expect(report.local).toBe("block-jacobi(ilut)");
    });

    test("eigs finds the largest eigenvalues", () => {
      for (const k of [0, 1]) {
        expect(report.eigenvalues[k][0]).toBeCloseTo(
          2 + 2 * Math.cos(((k + 1) * Math.PI) / 61),
          10,
        );
      }
    });
  };
  describeWithMpi(`on ${count} ranks of ${mpi}`, suite, mpi);
}

describeWithData("the public matrices", () => {
  describeWithMpi("on 3 ranks", () => {
    test("take the iterations of one process, or as many as a reordering of the sums gives SciPy", () => {
      const results = agreedReport("public-matrices", 3);
      expect(results.length).toBeGreaterThan(5);
      for (const { file, converged, iterations, alone, reordered } of results) {
        expect(converged, file).toBe(true);
        const [least, most] = reordered;
        expect(Math.abs(iterations - alone), file).toBeLessThanOrEqual(Math.max(1, most - least));
      }
    });
  });
});
