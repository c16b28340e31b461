import { multiply, unstructuredMesh } from "@orthoblock/gallery";
import { describe, expect, it } from "vitest";
import { meshMatrix, randomNodes } from "../src/sparse/mesh.js";

describe("the unstructured mesh", () => {
  const size = 8;

  // Elements that overlap or leave a gap fail this test.
  it.each([0, 1, 2])(
    "is exact for linear functions away from the boundary, with seed %d",
    (seed) => {
      const nodes = randomNodes(size, seed);
      const places = Array.from({ length: size ** 3 }, (_, row) =>
        [1, size, size ** 2].map((stride) => 1 + (Math.floor(row / stride) % size)),
      );
      const valuesOf = (slopes) =>
        places.map(([x, y, z]) =>
          slopes.reduce(
            (sum, slope, axis) =>
              sum + slope * nodes.points[3 * (x + nodes.side * (y + nodes.side * z)) + axis],
            5,
          ),
        );
      const inside = (values) =>
        values.filter((_, row) => places[row].every((at) => at > 1 && at < size));
      const A = meshMatrix(nodes, 0.25);
      for (const value of inside(multiply(A, valuesOf([1, 2, -3]))))
        expect(value).toBeCloseTo(0, 12);
      // Along the flow the derivative is 1, and a node has a volume of 1 on average.
      const drift = inside(multiply(A, valuesOf([2, 0, 0])));
      expect(drift.reduce((sum, value) => sum + value) / drift.length).toBeCloseTo(1, 1);
    },
  );

  it("has rows of many lengths, and depends on its seed", () => {
    const { indptr, data } = unstructuredMesh(size);
    expect(new Set(indptr.slice(1).map((end, i) => end - indptr[i])).size).toBeGreaterThan(15);
    expect(unstructuredMesh(size, 0.2, 1).data).not.toEqual(data);
  });
});
