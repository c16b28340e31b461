import { readBlock } from "@orthoblock/core";
import {
  convectionDiffusion,
  helmholtz,
  laplacian,
  sparseBidiagonal,
  unstructuredMesh,
} from "@orthoblock/gallery";
import { perform } from "@orthoblock/krylov";
import { blockJacobi, jacobi, underlapWith } from "@orthoblock/preconditioners";
import { kWay, rowBlocks } from "@orthoblock/sparse";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loadParts, withGhosts } from "../../src/s-step/ghosted-matrix.js";
import { plainPowers } from "../../src/s-step/matrix-powers.js";
import { withProblem } from "./support.js";

const termsOf = (length) =>
  Array.from({ length }, (_, i) => ({
    beta: { re: i % 3, im: 0 },
    gamma: 1 + i / 2,
    delta: i % 2 ? -0.7 : 0,
  }));

/** How far its vectors are from those of single products. */
const errorOf = (matrix, ghosted, length, preconditioner = undefined) =>
  withProblem(matrix, length + 1, (space, A, V) => {
    const [M, Z] = [preconditioner?.build(space, matrix), space.allocate(1)];
    loadParts(space, ghosted)(M)(V, termsOf(length));
    const made = readBlock(space, V);
    const product = function* (X, Y) {
      if (M) yield { operator: M, X, Y: Z };
      yield { operator: A, X: M ? Z : X, Y };
    };
    perform(plainPowers(space, product)(V, termsOf(length)));
    return readBlock(space, V).minus(made).norm() / made.norm();
  });

describe("the powers kernel with ghost rows", () => {
  it("makes the vectors of single products, on any parts and at any depth", () => {
    const matrices = [
      convectionDiffusion(9, 2),
      helmholtz(7),
      sparseBidiagonal(40),
      unstructuredMesh(5),
    ];
    const upTo = (max) => fc.integer({ min: 1, max });
    const property = fc.property(
      fc.record({
        A: fc.constantFrom(...matrices),
        partitioner: fc.constantFrom(rowBlocks, kWay),
        parts: upTo(6),
        depth: upTo(4),
        length: upTo(7),
        kind: fc.constantFrom("none", "jacobi", "underlap"),
      }),
      ({ A, partitioner, parts, depth, length, kind }) => {
        const M = { jacobi, underlap: underlapWith({ parts, partitioner, depth }) }[kind];
        expect(errorOf(A, withGhosts(A, partitioner(A, parts), depth), length, M)).toBeLessThan(
          1e-13,
        );
      },
    );
    fc.assert(property, { seed: 2, numRuns: 60 });
  });

  it("exchanges only once in `depth` products, so too few ghosts spoil the vectors", () => {
    const A = laplacian(12);
    const shallow = withGhosts(A, rowBlocks(A, 3), 2);
    expect(shallow.ghosts).toHaveLength(4 * 2 * 12);
    expect(errorOf(A, { ...shallow, depth: 3 }, 3)).toBeGreaterThan(1e-6);
  });

  it.each([underlapWith({ depth: 2 }), blockJacobi])(
    "refuses $id where it is not diagonal on the ghosts",
    (M) => {
      const A = laplacian(48);
      expect(() => errorOf(A, withGhosts(A, rowBlocks(A, 4), 3), 3, M)).toThrow(
        /not diagonal in row \d+/,
      );
    },
  );
});
