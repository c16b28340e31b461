import { loadBlock, plainSpace, readBlock, Small } from "@orthoblock/core";
import { convectionDiffusion, gaussian, helmholtz } from "@orthoblock/gallery";
import { Arnoldi, paigeMeasure } from "@orthoblock/krylov";
import { cgs, houseQr } from "@orthoblock/muscles";
import { complex, float32 } from "@orthoblock/precision";
import { bcgsIro1s, skeletons } from "@orthoblock/skeletons";
import { orthogonalityError, twoNorm } from "test-support";
import { describe, expect, it } from "vitest";

const real = convectionDiffusion(12, 2, 0.5);
const float64 = plainSpace(0).arithmetic;

function setUp(
  matrix,
  columns,
  width,
  arithmetic = matrix.field === "complex" ? complex(float64) : float64,
) {
  const space = plainSpace(matrix.rows, { arithmetic });
  const V = space.allocate(columns);
  space.write(V.slice(0, width), gaussian(matrix.rows, width, 3));
  return { space, V, A: space.sparseProduct(matrix), start: readBlock(space, V.slice(0, width)) };
}

function finished(arnoldi) {
  while (!arnoldi.ended) arnoldi.step();
  arnoldi.close();
  return arnoldi;
}

/** ‖AV − VH‖₂/‖H‖₂ */
function relationError({ space, V, A }, H) {
  const image = space.allocate(H.cols);
  A.apply(V.slice(0, H.cols), image);
  space.subtractProduct(image, V.slice(0, H.rows), H);
  return twoNorm(readBlock(space, image).toDense()) / twoNorm(H.toDense());
}

const usable = skeletons.filter(({ needsAllColumns }) => !needsAllColumns);

describe.each(usable.map((skeleton) => [skeleton.id, skeleton]))("Arnoldi on %s", (_, skeleton) => {
  const chosen = { skeleton, muscle: houseQr };

  it.each([
    ["real vectors", real, 1, 21],
    ["complex vectors", helmholtz(8), 1, 13],
    ["real blocks, the last one narrow", real, 3, 26],
    ["complex blocks", helmholtz(8), 2, 12],
  ])("satisfies AV = VH for %s", (_, matrix, width, columns) => {
    const problem = setUp(matrix, columns, width);
    const { space, V, A, start } = problem;
    const arnoldi = finished(new Arnoldi(space, A, V, chosen, { width }));
    expect(arnoldi.H).toHaveLength(columns - width);
    expect(relationError(problem, arnoldi.matrix())).toBeLessThan(1e-13);
    const rebuilt = readBlock(space, V.slice(0, width)).times(arnoldi.start.in(V.arithmetic));
    expect(rebuilt.minus(start).norm() / start.norm()).toBeLessThan(1e-14);
    if ((skeleton.orthonormal ?? "columns") !== "columns") return;
    const bound = skeleton.facts.lossOfOrthogonality === "u" ? 1e-13 : Math.sqrt(2 ** -53);
    expect(orthogonalityError(readBlock(space, V).toDense())).toBeLessThan(bound);
  });

  it.each([1, 2])("goes on from a deflated start of width %d", (width) => {
    const problem = setUp(real, 20, width);
    const { space, V, A } = problem;
    const first = finished(new Arnoldi(space, A, V.slice(0, 6 + width), chosen, { width }));
    // Mixing the leading vectors makes the known part of H dense, as a deflated restart does.
    const mix = Small.identity(float64, 6 + width);
    const Q = Small.of(float64, 6, 6, (i, j) => (i === j ? 1 : 0) - 1 / 3);
    mix.place(0, 0, Q);
    space.multiplyRight(V.slice(0, 6 + width), mix);
    const known = mix.adjointTimes(first.matrix().times(Q));
    const second = finished(new Arnoldi(space, A, V, chosen, { width, known }));
    expect(second.H).toHaveLength(20 - width);
    expect(relationError(problem, second.matrix())).toBeLessThan(1e-13);
  });
});

describe("Arnoldi on a skeleton that leaves its last block unnormalized", () => {
  const chosen = { skeleton: bcgsIro1s, muscle: cgs };

  it("does not overflow over many steps", () => {
    const problem = setUp({ ...real, data: real.data.map((a) => 100 * a) }, 61, 1, float32);
    const arnoldi = finished(new Arnoldi(problem.space, problem.A, problem.V, chosen));
    expect(arnoldi.H).toHaveLength(60);
    expect(relationError(problem, arnoldi.matrix())).toBeLessThan(1e-5);
  });

  it("keeps the rank of its blocks over many steps", () => {
    const problem = setUp(convectionDiffusion(20, 2, 0.5), 240, 4);
    const { space, A, V } = problem;
    const arnoldi = finished(new Arnoldi(space, A, V, chosen, { width: 4 }));
    expect(arnoldi.brokeDown).toBe(false);
    expect(relationError(problem, arnoldi.matrix())).toBeLessThan(1e-13);
    expect(orthogonalityError(readBlock(space, V).toDense())).toBeLessThan(1e-13);
  });
});

describe("Paige's measure", () => {
  const measure = (data) => {
    const space = plainSpace(2);
    return paigeMeasure(space, loadBlock(space, { rows: 2, cols: data.length / 2, data }));
  };

  it("is the cosine for two unit vectors", () => {
    expect(measure([1, 0, 0.6, 0.8])).toBeCloseTo(0.6, 12);
  });

  it("is 1 for dependent unit vectors", () => {
    expect(measure([1, 0, 0.6, 0.8, 0.28, 0.96])).toBeCloseTo(1, 3);
  });
});
