import { plainSpace, Random } from "@orthoblock/core";
import { gridOf, gridQr, world } from "@orthoblock/mpi";
import { cholQr, cholQr2Hr } from "@orthoblock/muscles";
import { qr } from "orthoblock";
import { complexOf, distance, mapped, matrixOf } from "../../../../test-support/matrices.js";
import { factorizationError, orthogonalityError } from "../../../../test-support/measures.js";
import { report, rowRange } from "./support.js";

const ranks = world();
const gaussian = (rows, cols, seed = 1) => {
  const random = new Random(seed);
  return matrixOf(rows, cols, (i, j) => random.normal(i + j * rows));
};
const complex = (rows, cols) => complexOf(gaussian(rows, cols), gaussian(rows, cols, 2));
const SKELETONS = ["blocked-householder", "blocked-yamamoto", "caqr", "caqr-hr"];
const METHODS = [
  ...SKELETONS.map((skeleton) => ({ skeleton })),
  ...SKELETONS.filter((id) => id !== "caqr").map((skeleton) => ({ skeleton, panels: 3 })),
];

/** With blocks of 3, each ends in a ragged block, and the last leaves most ranks empty. */
const FULL_RANK = {
  square: gaussian(14, 14),
  tall: complex(10, 6),
  wide: gaussian(5, 10),
  small: gaussian(2, 1),
};
const HARD = {
  hilbert: matrixOf(14, 14, (i, j) => 1 / (i + j + 1)),
  "zero columns": mapped(gaussian(10, 7), (x, _, j) => (j % 2 ? x : 0)),
  huge: mapped(gaussian(7, 7), (x) => x * 2e307),
  tiny: mapped(gaussian(7, 7), (x) => x * 1e-300),
};

const errors = {};
const relative = (X, Y) => distance(X.data, Y.data) / Math.max(...Y.data.map(Math.abs));
const nameOf = (grid, matrix, { skeleton = "caqr-hr", panels = 1 }) =>
  `${grid.down.size}×${grid.across.size}, ${matrix}, ${skeleton}, ${panels}`;

function measure(grid, matrices, methods = METHODS) {
  for (const [name, A] of Object.entries(matrices)) {
    for (const options of methods) {
      const given = grid.cut(A);
      const factors = gridQr(grid, given, options);
      const [Q, R] = [factors.formQ(), factors.R].map((M) => grid.gather(M));
      const changed = distance(given.own.data, grid.cut(A).own.data);
      if (grid.ranks.rank > 0) continue;
      // Only a matrix of full rank has just one R.
      const alone = name in FULL_RANK && qr(A, { skeleton: options.skeleton, blockSize: 3 });
      errors[nameOf(grid, name, options)] = {
        changed,
        orthogonality: orthogonalityError(Q),
        residual: factorizationError(A, Q, R).normwise,
        ...(alone && { fromOneProcess: relative(R, alone.R) }),
      };
    }
  }
}

/** A real Q on complex columns, among them i·A, which Qᴴ must take to [iR; 0]. */
function measureProducts(grid) {
  const A = gaussian(10, 5);
  const B = complexOf(gaussian(10, 5, 3), A);
  for (const options of METHODS) {
    const factors = gridQr(grid, grid.cut(A), options);
    const reflected = factors.applyAdjoint(grid.cut(B));
    const [C, back, R] = [reflected, factors.apply(reflected), factors.R].map((M) =>
      grid.gather(M),
    );
    const imaginary = { ...A, data: C.data.filter((_, k) => k % 2) };
    errors[nameOf(grid, "products", options)] = {
      top: relative(rowRange(imaginary, [0, 5]), R),
      foot: Math.max(...rowRange(imaginary, [5, 10]).data.map(Math.abs)),
      back: relative(back, B),
    };
  }
}

/** What `work` adds to this rank's traffic. */
function trafficOf(grid, work) {
  const before = [grid.row, grid.column].map(({ traffic }) => ({ ...traffic }));
  work();
  const [row, column] = [grid.row, grid.column].map(({ traffic }, k) =>
    Object.fromEntries(
      Object.entries(traffic).map(([key, count]) => [key, count - before[k][key]]),
    ),
  );
  return { row, column };
}

const traffic = {};
function count(group) {
  const A = gaussian(32, 32);
  for (const blockSize of [4, 8]) {
    const grid = gridOf(group, { cols: 1, blockSize });
    for (const skeleton of SKELETONS) {
      traffic[`${skeleton}, ${blockSize}`] = trafficOf(grid, () =>
        gridQr(grid, grid.cut(A), { skeleton }),
      );
    }
    grid.free();
  }
  const grid = gridOf(group, { cols: 1, blockSize: 4 });
  for (const skeleton of ["caqr", "caqr-hr"]) {
    const panel = gridQr(grid, grid.cut(gaussian(32, 4)), { skeleton });
    traffic[`${skeleton}, update`] = trafficOf(grid, () => panel.applyAdjoint(grid.cut(A)));
  }
  for (const panels of [1, 4]) {
    const factors = gridQr(grid, grid.cut(A), { panels });
    traffic[`apply, ${panels}`] = trafficOf(grid, () => factors.apply(grid.cut(A)));
  }
}

const square = gridOf(ranks, { blockSize: 3 });
measure(square, FULL_RANK);
measureProducts(square);
let breakdown = "none";
try {
  const singular = mapped(gaussian(9, 9), (x, _, j) => (j === 4 ? 0 : x));
  gridQr(square, square.cut(singular), { skeleton: "2D-Householder-QR", muscle: cholQr2Hr });
} catch (error) {
  breakdown = `${error.name} at ${error.column}`;
}
count(ranks);

const threeAndOne = ranks.split(Number(ranks.rank === 3));
const [column, row] = [{ cols: 1 }, { rows: 1 }].map((shape) =>
  gridOf(threeAndOne, { ...shape, blockSize: 3 }),
);
if (threeAndOne.size === 1) measure(column, HARD);
else {
  measure(column, { square: FULL_RANK.square });
  measure(column, HARD, [{ skeleton: "caqr" }, { panels: 2 }]);
  measure(row, { wide: FULL_RANK.wide });
  measure(row, { "another muscle": gaussian(20, 7) }, [
    { skeleton: "blocked-householder", muscle: cholQr, openSpace: plainSpace },
  ]);
}

const layout = { rows: square.rowIndices(11), cols: square.colIndices(8) };
report(ranks, { errors, traffic, breakdown, layout });
