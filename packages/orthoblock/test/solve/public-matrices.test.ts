import { multiply } from "@orthoblock/gallery";
import { readMatrix } from "@orthoblock/io/node";
import { solve } from "orthoblock";
import { dataJson, dataPath, describeWithData } from "test-support";
import { expect, it } from "vitest";
import { residualOf } from "./support.js";

async function systemOf(file) {
  const A = await readMatrix(dataPath("matrices", file));
  const x = new Float64Array(A.cols * (A.field === "complex" ? 2 : 1));
  const data = multiply(
    A,
    x.map((_, k) => (A.field === "complex" && k % 2 ? 0 : 1)),
  );
  return { A, b: { rows: A.rows, cols: 1, data, field: A.field } };
}

describeWithData("the public matrices", () => {
  const square = dataJson("matrices", "index.json").filter(({ rows, cols }) => rows === cols);

  it("are eighteen", () => expect(square).toHaveLength(18));

  it.each(square.filter(({ gmres }) => gmres.converged))(
    "gmres solves $file within 10% of SciPy's iterations",
    async ({ file, gmres: scipy }) => {
      const { A, b } = await systemOf(file);
      const { converged, iterations, x } = solve(A, b, { method: "gmres" });
      expect(converged).toBe(true);
      expect(residualOf(A, b.data, x)).toBeLessThanOrEqual(1e-8);
      expect(Math.abs(iterations / scipy.iterations - 1)).toBeLessThanOrEqual(0.1);
    },
  );

  it.each([
    ["fs_183_6.mtx.gz", "float32"], // κ = 2e11, and gmres converges.
    ["impcol_e.mtx.gz", undefined], // gmres stagnates at the same residual.
  ])("mixed stagnates on %s, limited by the precision %s", async (file, precision) => {
    const { A, b } = await systemOf(file);
    const { reason, limitedBy } = solve(A, b, { method: "mixed" });
    expect([reason, limitedBy]).toEqual(["stagnation", precision]);
  });

  it("auto goes on in float64 where float32 cycles stall", async () => {
    const { A, b } = await systemOf("fs_183_6.mtx.gz");
    const { x, converged, method, limitedBy } = solve(A, b, { cyclePrecision: "float32" });
    expect([converged, method, limitedBy]).toEqual([true, "mixed, then gmres", undefined]);
    expect(residualOf(A, b.data, x)).toBeLessThanOrEqual(1e-8);
  });

  it.each(square.filter(({ gmres }) => !gmres.converged))(
    "gmres reports its true residual where it falls short on $file",
    async ({ file }) => {
      const { A, b } = await systemOf(file);
      const { converged, relativeResidual, x, message } = solve(A, b, {
        method: "gmres",
        maxIterations: 60,
      });
      expect(converged).toBe(false);
      expect(relativeResidual).toBeLessThan(1);
      expect(relativeResidual / residualOf(A, b.data, x)).toBeCloseTo(1, 6);
      expect(message).toMatch(/try a preconditioner/);
    },
  );
});
