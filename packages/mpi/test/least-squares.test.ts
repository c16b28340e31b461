import { describeWithMpi } from "test-support";
import { beforeAll, expect, test } from "vitest";
import { agreedReport } from "./support.js";

describeWithMpi("LSMR and LSQR on 3 ranks", () => {
  let report: ReturnType<typeof agreedReport>;
  beforeAll(() => {
    report = agreedReport("least-squares", 3);
  }, 300_000);

  test("give every rank the whole x of QR, in the iterations of one process", () => {
    expect(Object.keys(report.cases)).toHaveLength(10);
    for (const [name, result] of Object.entries(report.cases)) {
      const { ending, iterations, error, residualError } = result;
      expect(ending, name).toEqual(["converged", name === "lsqr" ? name : "lsmr"]);
      expect(Math.abs(iterations[0] - iterations[1]), name).toBeLessThanOrEqual(1);
      expect(error ?? Infinity, name).toBeLessThan(1e-9);
      expect(residualError ?? Infinity, name).toBeLessThan(1e-10);
    }
  });

  test("stop on all ranks if one rank's callback says so", () =>
    expect(report.stopped).toEqual(["stopped", 6]));
});
