import { allocateArray, type CsrMatrix, Random } from "@orthoblock/core";
import { permuted, reverseCuthillMcKee } from "@orthoblock/sparse";
import { checkCounts, checkNumbers } from "../checks.js";
import { byRows } from "./by-rows.js";
import { type Coefficient, patchwork } from "./diffusion.js";

/** A node leaves its lattice point by at most this much along each axis, which inverts no element. */
const JITTER: number = 0.15;
/** The neighbours that a node can have, itself included. */
const SLOTS: number = 27;
const STREAM: number = 2;

/** The nodes of a mesh, boundary included, in the order of their lattice points. */
interface Nodes {
  /** Along each axis. */
  readonly side: number;
  /** x, y and z of each node in turn. */
  readonly points: Float64Array;
  /** Each cell and face is cut from its corner of least rank, so that neighbouring cells agree. */
  readonly ranks: Float64Array;
}

/** How each cell conducts, and how much better it does along the first axis. */
interface Medium {
  readonly coefficient: Coefficient;
  readonly anisotropy: number;
}

const UNIFORM: Medium = { coefficient: () => 1, anisotropy: 1 };

export function randomNodes(size: number, seed: number): Nodes {
  const side = size + 2;
  const random = new Random(seed, STREAM);
  const points = allocateArray(Float64Array, 3 * side ** 3, "a mesh");
  const ranks = allocateArray(Float64Array, side ** 3, "a mesh");
  for (let node = 0; node < ranks.length; node++) {
    ranks[node] = random.uniform(4 * node + 3);
    for (let axis = 0, rest = node; axis < 3; axis++, rest = Math.floor(rest / side)) {
      const at = rest % side;
      const shift = at > 0 && at <= size ? JITTER * (2 * random.uniform(4 * node + axis) - 1) : 0;
      points[3 * node + axis] = at + shift;
    }
  }
  return { side, points, ranks };
}

/** Six tetrahedra of the cell with these corner nodes, by corner numbers, whose bits are the axes. */
function tetrahedraOf(corners: readonly number[], ranks: Float64Array): number[][] {
  const least = (among: readonly number[]): number =>
    among.reduce((a, b) => (ranks[corners[b]] < ranks[corners[a]] ? b : a));
  const apex = least([0, 1, 2, 3, 4, 5, 6, 7]);
  const tetrahedra: number[][] = [];
  for (let axis = 0; axis < 3; axis++) {
    const [across, u, v] = [apex ^ (1 << axis), 1 << ((axis + 1) % 3), 1 << ((axis + 2) % 3)];
    const pivot = least([across, across ^ u, across ^ v, across ^ u ^ v]);
    tetrahedra.push(
      [apex, pivot, pivot ^ u, pivot ^ u ^ v],
      [apex, pivot, pivot ^ v, pivot ^ u ^ v],
    );
  }
  return tetrahedra;
}

/** Writes the gradients of a tetrahedron's four hat functions, and returns its volume. */
function hatGradients(points: Float64Array, nodes: readonly number[], into: Float64Array): number {
  const edge = (k: number, axis: number): number =>
    points[3 * nodes[1 + (k % 3)] + (axis % 3)] - points[3 * nodes[0] + (axis % 3)];
  for (let k = 0; k < 3; k++) {
    for (let axis = 0; axis < 3; axis++) {
      into[3 * k + 3 + axis] =
        edge(k + 1, axis + 1) * edge(k + 2, axis + 2) -
        edge(k + 1, axis + 2) * edge(k + 2, axis + 1);
    }
  }
  const determinant = edge(0, 0) * into[3] + edge(0, 1) * into[4] + edge(0, 2) * into[5];
  for (let k = 3; k < 12; k++) into[k] /= determinant;
  for (let axis = 0; axis < 3; axis++)
    into[axis] = -into[3 + axis] - into[6 + axis] - into[9 + axis];
  return Math.abs(determinant) / 6;
}

/** Where corner `to` of a cell lies among the neighbours of its corner `from`. */
function slotOf(from: number, to: number): number {
  const inBaseThree = (corner: number): number =>
    (corner & 1) + 1.5 * (corner & 2) + 2.25 * (corner & 4);
  return (SLOTS - 1) / 2 + inBaseThree(to) - inBaseThree(from);
}

/** For each node, its weights on its neighbours. */
function assemble(
  { side, points, ranks }: Nodes,
  convection: number,
  { coefficient, anisotropy }: Medium,
): Float64Array {
  const weights = allocateArray(Float64Array, SLOTS * side ** 3, "a mesh");
  const g = new Float64Array(12);
  const offsets = [0, side, side ** 2, side ** 2 + side].flatMap((offset) => [offset, offset + 1]);
  for (let cell = 0, cells = side - 1; cell < cells ** 3; cell++) {
    const [x, y, z] = [
      cell % cells,
      Math.floor(cell / cells) % cells,
      Math.floor(cell / cells ** 2),
    ];
    const corners = offsets.map((offset) => x + side * (y + side * z) + offset);
    const conductivity = coefficient(cell);
    for (const tetrahedron of tetrahedraOf(corners, ranks)) {
      const nodes = tetrahedron.map((corner) => corners[corner]);
      const volume = hatGradients(points, nodes, g);
      for (let j = 0; j < 4; j++) {
        const drift = (convection / 2) * (g[3 * j] + g[3 * j + 1] + g[3 * j + 2]);
        for (let i = 0; i < 4; i++) {
          const diffusion =
            g[3 * i] * g[3 * j] * anisotropy +
            g[3 * i + 1] * g[3 * j + 1] +
            g[3 * i + 2] * g[3 * j + 2];
          weights[SLOTS * nodes[i] + slotOf(tetrahedron[i], tetrahedron[j])] +=
            volume * (conductivity * diffusion + drift);
        }
      }
    }
  }
  return weights;
}

/** The matrix on the interior nodes, in the order of their lattice points. */
export function meshMatrix(nodes: Nodes, convection: number, medium: Medium = UNIFORM): CsrMatrix {
  const weights = assemble(nodes, convection, medium);
  const { side } = nodes;
  const size = side - 2;
  const fillRow = (row: number, append: (col: number, weight: number) => void): void => {
    const [x, y, z] = [row % size, Math.floor(row / size) % size, Math.floor(row / size ** 2)];
    let slot = SLOTS * (x + 1 + side * (y + 1 + side * (z + 1)));
    for (let k = z - 1; k <= z + 1; k++) {
      for (let j = y - 1; j <= y + 1; j++) {
        for (let i = x - 1; i <= x + 1; i++, slot++) {
          const inside = Math.min(i, j, k) >= 0 && Math.max(i, j, k) < size;
          if (inside && weights[slot] !== 0) append(i + size * (j + size * k), weights[slot]);
        }
      }
    }
  };
  let entries = 0;
  for (let row = 0; row < size ** 3; row++) fillRow(row, () => entries++);
  return byRows(size ** 3, entries, fillRow);
}

/**
 * The equation of `convectionDiffusion` by linear elements on a random tetrahedral mesh with size³
 * interior nodes, numbered by reverse Cuthill-McKee. The nodes are displaced lattice points, and each
 * cell is cut at random, so a node has from 6 to 26 neighbours and no two rows are alike.
 */
export function unstructuredMesh(
  size: number,
  convection: number = 0.2,
  seed: number = 0,
): CsrMatrix {
  checkCounts({ size });
  checkNumbers({ convection });
  const A = meshMatrix(randomNodes(size, seed), convection);
  return permuted(A, reverseCuthillMcKee(A));
}

/**
 * The equation of `patchyDiffusion` on the mesh of `unstructuredMesh`. The medium conducts `anisotropy`
 * times better along the first axis.
 */
export function unstructuredDiffusion(
  size: number,
  patches: number = 4,
  contrast: number = 1e4,
  anisotropy: number = 1,
  seed: number = 0,
): CsrMatrix {
  checkCounts({ size });
  checkNumbers({ anisotropy }, 1);
  const coefficient = patchwork(size + 1, 3, patches, contrast, seed);
  const A = meshMatrix(randomNodes(size, seed), 0, { coefficient, anisotropy });
  return permuted(A, reverseCuthillMcKee(A));
}
