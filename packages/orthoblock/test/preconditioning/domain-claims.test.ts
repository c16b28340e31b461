// Boman and others, "Domain decomposition preconditioners for communication-avoiding Krylov methods
// on distributed GPUs", 2014, on a small grid.
import { loadBlock, plainSpace } from "@orthoblock/core";
import { anisotropicDiffusion, laplacian } from "@orthoblock/gallery";
import { preconditionerNamed } from "@orthoblock/preconditioners";
import { ghostLevels, groupOf, rowBlocks } from "@orthoblock/sparse";
import { expect, it } from "vitest";
import { randomFor, rowSums, solved, times } from "./support.js";

const A = laplacian(48);

/** How far the parts' rows of (AM⁻¹)³v move if each part knows v only on three levels of ghosts. */
function errorFromGhostsAlone(description) {
  const space = plainSpace(A.rows);
  const [M, image] = [preconditionerNamed(description).build(space, A), space.allocate(1)];
  const step = (data) => {
    M.apply(loadBlock(space, { rows: A.rows, cols: 1, data }), image);
    const z = new Float64Array(A.rows);
    space.read(image, z);
    return times(A, z);
  };
  const v = randomFor(A);
  const exact = step(step(step(v)));
  const errors = ghostLevels(A, rowBlocks(A, 4), 3).flatMap((levels) => {
    const known = new Set(levels.order);
    const local = step(step(step(v.map((value, i) => (known.has(i) ? value : 0)))));
    return Array.from(groupOf(levels, 0), (i) => Math.abs(local[i] - exact[i]));
  });
  return Math.max(...errors);
}

function iterationsOf(matrix, b, options) {
  const result = solved(matrix, b, { method: "gmres", restart: 20, ...options });
  expect(result.converged).toBe(true);
  return result.iterations;
}

it("an underlap as deep as the step needs no further exchange, and nothing less will do", () => {
  expect(errorFromGhostsAlone("underlap:depth=3")).toBeLessThan(1e-13);
  expect(errorFromGhostsAlone("underlap:depth=2")).toBeGreaterThan(1e-6);
  expect(errorFromGhostsAlone("block-jacobi")).toBeGreaterThan(1e-6);
});

it("overlap saves iterations and underlap costs them", () => {
  const underlaps = [1, 2, 3].map((depth) => `underlap:depth=${depth}`);
  const counts = ["ras", "block-jacobi", ...underlaps, "none"].map((preconditioner) =>
    iterationsOf(A, rowSums(A), { preconditioner }),
  );
  for (let k = 1; k < counts.length; k++) expect(counts[k]).toBeGreaterThan(counts[k - 1]);
});

it("anisotropy hardens the diffusion problem", () => {
  const [isotropic, degenerate] = [0, 1].map((alpha) => {
    const B = anisotropicDiffusion(12, alpha);
    return iterationsOf(B, times(B, randomFor(B)), { rtol: 1e-12 });
  });
  expect(degenerate).toBeGreaterThan(1.2 * isotropic);
});
