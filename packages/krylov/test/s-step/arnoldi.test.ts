import {
  convectionDiffusion,
  diagonal,
  helmholtz,
  laplacian,
  multiply,
  ones,
  outliers,
} from "@orthoblock/gallery";
import { bases } from "@orthoblock/krylov";
import { houseQr } from "@orthoblock/muscles";
import {
  bcgsIro,
  bcgsIroP1s,
  bcgsIroP2s,
  bcgsPip2,
  skeletons,
  twoStage,
  twoStageWith,
} from "@orthoblock/skeletons";
import { describe, expect, it } from "vitest";
import { monomial, scaledNewton } from "../../src/s-step/bases.js";
import { ritzValuesOf, sStepArnoldi } from "./support.js";

/** Its eigenvalues are complex. */
const rotating = convectionDiffusion(12, 2, 2);
const usable = skeletons.filter(({ needsAllColumns }) => !needsAllColumns);

describe.each(usable.map((skeleton) => [skeleton.id, skeleton]))(
  "s-step Arnoldi on %s",
  (_, skeleton) => {
    const options = { skeleton, muscle: houseQr, basis: scaledNewton };

    it.each([
      ["real", rotating],
      ["complex", helmholtz(12)],
    ])("satisfies AV = VH for a %s matrix, with a narrow last block", (_, A) => {
      const { steps, relation, loss } = sStepArnoldi(A, 17, {
        ...options,
        step: 3,
        ritzValues: ritzValuesOf(A, 3),
      });
      expect(steps).toEqual([3, 3, 3, 3, 3, 2]);
      expect(relation).toBeLessThan(1e-12);
      const exact =
        (skeleton.orthonormal ?? "columns") === "columns" &&
        skeleton.facts.lossOfOrthogonality === "u";
      if (exact) expect(loss()).toBeLessThan(1e-13);
    });

    it("satisfies it after blocks were cut", () => {
      const { H, steps, relation } = sStepArnoldi(rotating, 17, {
        ...options,
        basis: monomial,
        step: 8,
        adaptive: true,
        conditionLimit: 20,
      });
      expect(H.cols).toBe(17);
      expect(Math.max(...steps)).toBeLessThan(8);
      expect(relation).toBeLessThan(1e-13);
    });
  },
);

describe.each(bases.map((basis) => [basis.id, basis]))("the %s basis", (_, basis) => {
  // An odd step ends a block between the two members of a conjugate pair.
  it.each([
    ["at once", bcgsIro],
    ["a block late", bcgsIroP1s],
    ["a panel late", twoStageWith({ panel: 10 })],
  ])("gives the H of plain Arnoldi where columns are final %s", (_, skeleton) => {
    for (const A of [rotating, helmholtz(12)]) {
      const plain = sStepArnoldi(A, 24, { skeleton: bcgsIro, step: 1 }).H;
      const { H, relation } = sStepArnoldi(A, 24, { skeleton, basis, step: 3 });
      expect(relation).toBeLessThan(1e-12);
      expect(H.minus(plain).norm() / plain.norm()).toBeLessThan(1e-10);
    }
  });
});

describe("long cycles of monomial blocks", () => {
  it.each([bcgsPip2, twoStage, bcgsIroP1s, bcgsIroP2s].map((each) => [each.id, each]))(
    "keep the relation and orthogonality on %s",
    (_, skeleton) => {
      const A = laplacian(64);
      const { relation, loss } = sStepArnoldi(A, 60, {
        skeleton,
        step: 5,
        b: multiply(A, ones(A.rows)),
      });
      expect(relation).toBeLessThan(1e-10);
      expect(loss()).toBeLessThan(1e-13);
    },
  );
});

describe("an adaptive process", () => {
  it("keeps the relation where a fixed step loses it", () => {
    const options = { skeleton: bcgsIro, muscle: houseQr, step: 12 };
    expect(sStepArnoldi(outliers(300), 36, options).relation).toBeGreaterThan(1e-4);
    expect(sStepArnoldi(outliers(300), 36, { ...options, adaptive: true }).relation).toBeLessThan(
      1e-8,
    );
  });

  it("ends a block where the Krylov space does", () => {
    const A = diagonal(Array.from({ length: 70 }, (_, i) => 1 + (i % 7)));
    const { H } = sStepArnoldi(A, 20, { skeleton: bcgsIroP2s, step: 5, adaptive: true });
    expect(H.magnitude(7, 6)).toBeLessThan(1e-9);
    expect(H.magnitude(6, 5)).toBeGreaterThan(0.1);
  });
});
