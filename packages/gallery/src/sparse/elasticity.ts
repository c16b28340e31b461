import { type CsrMatrix, type DenseMatrix, InputError } from "@orthoblock/core";
import { checkCounts, checkNumbers } from "../checks.js";
import { zeros } from "../dense/dense.js";
import { byRows } from "./by-rows.js";

/** Integrals, along one axis, of the product of two hat functions or their slopes. */
interface Integrals {
  readonly values: number;
  readonly slopes: number;
  /** Of the first one's slope and the second one's value. */
  readonly firstSlope: number;
  readonly secondSlope: number;
}

/** For the hats at `node` and `node + step`, on a line of unit cells from 0 to `last`. */
function integralsOf(node: number, step: number, last: number): Integrals {
  if (step !== 0)
    return { values: 1 / 6, slopes: -1, firstSlope: -step / 2, secondSlope: step / 2 };
  const [before, after] = [Number(node > 0), Number(node < last)];
  const mixed = (before - after) / 2;
  return {
    values: (before + after) / 3,
    slopes: before + after,
    firstSlope: mixed,
    secondSlope: mixed,
  };
}

/** ∫ ∂ₐφ·∂ᵦψ, for the two trilinear hats whose factors along the axes are given. */
function gradientProduct(axes: readonly Integrals[], a: number, b: number): number {
  if (a === b) return axes[a].slopes * (axes[(a + 1) % 3].values * axes[(a + 2) % 3].values);
  return axes[a].firstSlope * axes[b].secondSlope * axes[3 - a - b].values;
}

/** The 3×3 stiffness between two nodes, by rows, for a Young's modulus of 1. */
function coupling(axes: readonly Integrals[], poissonRatio: number): number[] {
  const mu = 1 / (2 * (1 + poissonRatio));
  const lambda = (2 * mu * poissonRatio) / (1 - 2 * poissonRatio);
  const D = (a: number, b: number): number => gradientProduct(axes, a, b);
  const shear = mu * (D(0, 0) + D(1, 1) + D(2, 2));
  return [0, 1, 2].flatMap((a) =>
    [0, 1, 2].map((b) => lambda * D(a, b) + mu * D(b, a) + (a === b ? shear : 0)),
  );
}

/** The place of a free node. x runs along the beam and is slowest; x = 0 is clamped. */
function placeOf(node: number, side: number): [number, number, number] {
  return [Math.floor(node / side ** 2) + 1, Math.floor(node / side) % side, node % side];
}

/**
 * Linear elasticity of a beam that is clamped at one end, by trilinear elements on cubes: size × size
 * across and aspect·size along it. Each free node has three unknowns in turn: its x, y and z
 * displacements.
 */
export function elasticBeam(
  size: number,
  aspect: number = 9,
  poissonRatio: number = 0.3,
): CsrMatrix {
  checkCounts({ size, aspect });
  checkNumbers({ "poisson-ratio": poissonRatio }, 0);
  if (poissonRatio >= 0.5) {
    throw new InputError(`poisson-ratio must be less than 0.5, got ${poissonRatio}`);
  }
  const [side, length] = [size + 1, aspect * size];
  const lasts = [length, size, size];
  const stepsFrom = (at: number, axis: number): number[] =>
    [-1, 0, 1].filter((step) => at + step >= Number(axis === 0) && at + step <= lasts[axis]);
  const neighboursAt = (place: readonly number[]): { distance: number; block: number[] }[] =>
    stepsFrom(place[0], 0).flatMap((x) =>
      stepsFrom(place[1], 1).flatMap((y) =>
        stepsFrom(place[2], 2).map((z) => {
          const axes = [x, y, z].map((step, axis) => integralsOf(place[axis], step, lasts[axis]));
          return { distance: (x * side + y) * side + z, block: coupling(axes, poissonRatio) };
        }),
      ),
    );
  // Nodes that touch the same faces have the same rows.
  const known = new Map<string, ReturnType<typeof neighboursAt>>();
  const entries = 9 * (3 * length - 2) * (3 * side - 2) ** 2;
  return byRows(3 * length * side ** 2, entries, (row, append) => {
    const [node, a] = [Math.floor(row / 3), row % 3];
    const place = placeOf(node, side);
    const faces = place.map((at, axis) => stepsFrom(at, axis)).join(";");
    const neighbours = known.get(faces) ?? neighboursAt(place);
    known.set(faces, neighbours);
    for (const { distance, block } of neighbours) {
      for (let b = 0; b < 3; b++) append(3 * (node + distance) + b, block[3 * a + b]);
    }
  });
}

/**
 * The near null space of `elasticBeam`: three translations, then the rotations about the x, y and z
 * axes through the beam's centre.
 */
export function rigidBodyModes(size: number, aspect: number = 9): DenseMatrix<Float64Array> {
  checkCounts({ size, aspect });
  const [side, length] = [size + 1, aspect * size];
  const rows = 3 * length * side ** 2;
  const modes = zeros(rows, 6);
  const centre = [length / 2, size / 2, size / 2];
  for (let node = 0; node < rows / 3; node++) {
    const place = placeOf(node, side);
    for (let axis = 0; axis < 3; axis++) {
      const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
      modes.data[axis * rows + 3 * node + axis] = 1;
      modes.data[(3 + axis) * rows + 3 * node + u] = centre[v] - place[v];
      modes.data[(3 + axis) * rows + 3 * node + v] = place[u] - centre[u];
    }
  }
  return modes;
}
