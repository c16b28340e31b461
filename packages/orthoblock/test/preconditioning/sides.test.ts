import { convectionDiffusion, helmholtz } from "@orthoblock/gallery";
import { methods, solve } from "orthoblock";
import { distance } from "test-support";
import { describe, expect, it } from "vitest";
import { randomFor, solved } from "./support.js";

const ONE_SIDED = [
  "jacobi-sweeps",
  "gauss-seidel",
  "multicolour-gauss-seidel",
  "sor",
  "amg",
  "lu",
  "sai0",
  "ras",
  "underlap",
];
// ic0 and cholesky refuse these matrices, which are not Hermitian. They have tests of their own.
const ids = methods.preconditioners
  .map(({ id }) => id)
  .filter((id) => !["ic0", "cholesky"].includes(id));

describe.each([
  ["real", convectionDiffusion(13, 2, 0.4)],
  ["complex", helmholtz(13, 2, 0.2, 0.5)],
])("a %s system", (_, A) => {
  const b = randomFor(A);

  it.each(ids)("is solved with %s on each side that it has", (preconditioner) => {
    const residualOn = (side) => solved(A, b, { preconditioner, side }).residual;
    expect(residualOn("right")).toBeLessThanOrEqual(1e-8);
    expect(residualOn("left")).toBeLessThanOrEqual(1e-8);
    if (ONE_SIDED.includes(preconditioner))
      expect(() => residualOn("split")).toThrow("no two factors");
    else expect(residualOn("split")).toBeLessThanOrEqual(1e-8);
  });

  it.each(ids)(
    "takes the same first step with %s on the plain and the tuned back end",
    (preconditioner) => {
      const [plain, tuned] = ["js", "wasm"].map((backend) =>
        solved(A, b, { preconditioner, backend, maxIterations: 1 }),
      );
      expect(plain.residual).toBeLessThan(1);
      expect(distance(plain.x, tuned.x)).toBeLessThan(1e-12);
    },
  );
});

it.each(["left", "right"])(
  "a function on the %s does what the same preconditioner by id does",
  (side) => {
    const A = [
      [4, 1, 0],
      [2, 50, 1],
      [0, 3, 600],
    ];
    const divide = (x) => x.map((value, i) => value / A[i][i]);
    const [own, byId, without] = [divide, "jacobi", "none"].map(
      (preconditioner) => solve(A, [1, 2, 3], { preconditioner, side, maxIterations: 2 }).x,
    );
    expect(distance(own, byId)).toBeLessThan(1e-14);
    expect(distance(own, without)).toBeGreaterThan(1e-3);
  },
);

it.each(ids)("%s takes an empty system", (preconditioner) => {
  expect(solve([], [], { preconditioner }).converged).toBe(true);
});
