// The claims of the papers on randomized Krylov methods, at sizes that run quickly.
import { float64, Small } from "@orthoblock/core";
import {
  gaussian,
  gaussianVector,
  laplacian,
  logscaledDiagonal,
  multiply,
  outliers,
} from "@orthoblock/gallery";
import { describe, expect, it } from "vitest";
import {
  besideGmres,
  conditionOf,
  cycleOf,
  lossOf,
  sketched,
  usualRhs,
  watched,
} from "./support.js";

describe("Grigori and Timsit", () => {
  it.each([1, -1])("RHQR-GMRES is like RGS-GMRES, for %d·b", (sign) => {
    const A = laplacian(16, 3);
    const run = besideGmres(
      A,
      40,
      usualRhs(A).map((entry) => sign * entry),
    );
    for (const options of [
      { method: "rhqr-gmres" },
      { method: "rgs-gmres" },
      { method: "gmres", skeleton: "rbgs-lagged" },
    ]) {
      const { ratio } = run({ ...options, sketchSize: 400 });
      expect(ratio).toBeGreaterThan(0.999);
      expect(ratio).toBeLessThan(1.25);
    }
  });
});

/** The worst residual and κ(Q) after one cycle in float32, which runs on past a loss of rank. */
function inFloat32(A, b, restart, id, options) {
  const skeleton = watched(id);
  const sketch = skeleton.defaultSketch
    ? { sketchSize: options.sketchSize }
    : { sketchSize: undefined };
  const result = cycleOf(A, b, restart, {
    cyclePrecision: "float32",
    breakdownTolerance: 0,
    ...options,
    ...sketch,
    skeleton,
  });
  return { residual: result.cycles[0].relativeResidual, condition: conditionOf(skeleton.Q) };
}

describe("Balabanov and Grigori, on randomized Gram-Schmidt", () => {
  it("in float32 RGS keeps a good basis, where MGS, CGS and sketched CGS fail", () => {
    const A = outliers();
    const run = (id, muscle) =>
      inFloat32(A, gaussianVector(A.rows), 120, id, { method: "gmres", muscle, sketchSize: 600 });
    const [rgs, sketchedCgs] = [run("rbgs", "rcholqr"), run("rbcgs", "rcholqr")];
    expect(rgs.residual).toBeLessThan(2e-5);
    expect(rgs.condition).toBeLessThan(4);
    for (const { condition } of [run("bmgs"), run("bcgs"), sketchedCgs])
      expect(condition).toBeGreaterThan(100);
    expect(sketchedCgs.residual).toBeGreaterThan(5e-5);
  });
});

describe("Balabanov and Grigori, on randomized block Gram-Schmidt", () => {
  it("in float32 block GMRES on RBGS matches BCGS2, where BMGS and BCGS lose their basis", () => {
    const A = laplacian(32, 2, 0.05);
    const options = { method: "block-gmres", sketchSize: 800, deflationTolerance: 0 };
    const run = (id) => inFloat32(A, gaussian(A.rows, 4), 60, id, options);
    for (const { residual, condition } of [run("rbgs-richardson"), run("bcgs-iro")]) {
      expect(residual).toBeLessThan(5e-6);
      expect(condition).toBeLessThan(5);
    }
    expect(run("bmgs").condition).toBeGreaterThan(30);
    expect(run("bcgs").condition).toBeGreaterThan(1e4);
  });

  it.each([
    ["fom", "rbgs"],
    ["fom", "brhqr-wy"],
    ["rbgs-fom", "rbgs-explicit"],
  ])(
    "%s on %s makes the residual's sketch orthogonal to the basis, and not the residual",
    (method, id) => {
      const A = laplacian(16, 3);
      const [b, skeleton] = [usualRhs(A), watched(id)];
      const Ax = multiply(A, cycleOf(A, b, 20, { method, skeleton, sketchSize: 400 }).x);
      const r = Small.of(float64, A.rows, 1, (i) => b[i] - Ax[i]);
      const { sketch } = skeleton;
      const Q = skeleton.Q.resized(A.rows, 20);
      expect(sketched(sketch, Q).adjointTimes(sketched(sketch, r)).norm() / r.norm()).toBeLessThan(
        1e-9,
      );
      expect(Q.adjointTimes(r).norm() / r.norm()).toBeGreaterThan(0.01);
    },
  );
});

describe("Yan", () => {
  const A = logscaledDiagonal(1000, 100);
  const b = gaussianVector(A.rows);

  function run(id, muscle, options) {
    const skeleton = watched(id);
    const sketch = skeleton.defaultSketch ? { sketchSize: 362, hessenberg: "explicit" } : {};
    const settings = {
      method: "s-step",
      adaptive: false,
      basis: "newton",
      skeleton,
      muscle,
      ...sketch,
      ...options,
    };
    const residual = cycleOf(A, b, 180, settings).cycles[0].relativeResidual;
    return {
      residual,
      loss: () => lossOf(skeleton.sketch ? sketched(skeleton.sketch, skeleton.Q) : skeleton.Q),
    };
  }

  it("a monomial basis stalls before Newton's, and a sketched CGS muscle fails with it", () => {
    expect(run("rbgs", "rgs", { step: 15 }).residual).toBeLessThan(1e-12);
    const { residual } = run("rbgs", "rgs", { step: 15, basis: "monomial" });
    expect(residual).toBeGreaterThan(1e-9);
    expect(residual).toBeLessThan(1e-5);
    expect(run("rbgs", "rcgs", { step: 15, basis: "monomial" }).residual).toBeGreaterThan(1e-4);
  });

  it("H by least squares is more stable than by the transposed sketch", () => {
    const { residual, loss } = run("rbcgs", "rgs", { step: 30 });
    expect(residual).toBeLessThan(5e-13);
    expect(loss()).toBeGreaterThan(0.1);
    expect(run("rbcgs", "rgs", { step: 30, hessenberg: "transposed" }).residual).toBeGreaterThan(
      1e-12,
    );
  });

  it("with Leja's order every pair converges, but only RGS stays orthogonal", () => {
    const [rgs, ...others] = [
      ["rbgs", "rgs"],
      ["rbmgs", "rcgs"],
      ["bcgs", "cgs-iro"],
    ].map(([id, muscle]) => run(id, muscle, { step: 30 }));
    for (const { residual } of [rgs, ...others]) expect(residual).toBeLessThan(1e-12);
    expect(rgs.loss()).toBeLessThan(1e-2);
    for (const { loss } of others) expect(loss()).toBeGreaterThan(0.1);
  });
});
