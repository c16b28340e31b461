import { convectionDiffusion, generate, laplacian } from "@orthoblock/gallery";
import { evenShare, world } from "@orthoblock/mpi";
import { blockJacobiWith, restrictedSchwarzWith, underlapWith } from "@orthoblock/preconditioners";
import { toDense } from "@orthoblock/sparse";
import { createSolver, eigs, methods, solve } from "orthoblock";
import { distance } from "../../../../test-support/matrices.js";
import { counted, report, rowRange, unevenShare, whole } from "./support.js";

const ranks = world({ ghostDepth: 4 });
const A = convectionDiffusion(12, 2);
const b = Float64Array.from({ length: A.rows }, (_, i) => 1 + Math.sin(i));

function compared(options = {}, matrix = A, shareOf = unevenShare, operatorOf = rowRange) {
  const share = shareOf(matrix.rows, ranks);
  const rhs = b.slice(0, matrix.rows);
  // In one process, a call that names nothing would choose its own method.
  const alone = solve(matrix, rhs, { preconditioner: "none", ...options });
  const got = solve(operatorOf(matrix, share), rhs.slice(...share), { ...options, ranks });
  return comparison(got, alone, share);
}

function comparison(got, alone, share) {
  const own = { rows: share[1] - share[0], cols: 1, data: got.x, field: got.field };
  const x = whole(ranks, own, share[0], alone.x.length / (alone.field === "complex" ? 2 : 1)).data;
  return {
    reasons: [got.reason, alone.reason],
    iterations: [got.iterations, alone.iterations],
    error: distance(x, alone.x) / Math.hypot(...alone.x),
  };
}

function asFunction(matrix, share) {
  const { rows, indptr, indices, data } = rowRange(matrix, share);
  return (own, out) => {
    const x = whole(ranks, { rows, cols: 1, data: own }, share[0], matrix.rows).data;
    for (let i = 0; i < rows; i++) {
      for (let k = indptr[i]; k < indptr[i + 1]; k++) out[i] += data[k] * x[indices[k]];
    }
  };
}

const parts = ranks.size;
const cases = {
  ...Object.fromEntries(
    methods.solvers
      .filter(({ id }) => id !== "direct")
      .map(({ id, hermitian }) => [id, compared({ method: id }, hermitian ? laplacian(12) : A)]),
  ),
  complex: compared({ method: "s-step" }, generate("helmholtz:size=8", 0)),
  "double-double": compared({ precision: "double-double" }, laplacian(5)),
  dense: compared({}, toDense(A)),
  function: compared({}, A, unevenShare, asFunction),
  "fewer rows than ranks": compared({}, laplacian(2, 1), evenShare),
  "split jacobi": compared({ preconditioner: "jacobi", side: "split" }),
};
for (const preconditioner of [
  blockJacobiWith({ parts }),
  restrictedSchwarzWith({ parts, overlap: 2 }),
  underlapWith({ parts, depth: 2 }),
  "jacobi",
]) {
  for (const method of ["gmres", "s-step"]) {
    cases[`${method} with ${preconditioner.id ?? preconditioner}`] = compared(
      { method, preconditioner },
      A,
      evenShare,
    );
  }
}

for (const keepPreconditioner of [false, true]) {
  const options = { method: "gcro-dr", preconditioner: "jacobi" };
  const updated = (operatorOf, rhs, own) => {
    const solver = createSolver(operatorOf(A), { ...options, ...own });
    solver.solve(rhs);
    solver.update(operatorOf(convectionDiffusion(12, 2, 0.25)), { keepPreconditioner });
    const result = solver.solve(rhs);
    solver.release();
    return result;
  };
  const mine = unevenShare(A.rows, ranks);
  const alone = updated((matrix) => matrix, b);
  const got = updated((matrix) => rowRange(matrix, mine), b.slice(...mine), { ranks });
  cases[`update, keeping ${keepPreconditioner}`] = comparison(got, alone, mine);
}

const share = unevenShare(A.rows, ranks);
const [ownA, ownB] = [rowRange(A, share), b.slice(...share)];

const counts = {};
for (const method of ["gmres", "s-step"]) {
  for (const skeleton of ["bmgs", "bcgs-iro", undefined]) {
    const solver = createSolver(ownA, { method, skeleton, muscle: skeleton && "cholqr", ranks });
    solver.solve(ownB); // The first s-step solve fetches the ghost rows.
    const { result, collectives } = counted(ranks, () => solver.solve(ownB));
    counts[`${method} on ${skeleton ?? "its default"}`] = [collectives, result.reductions];
    solver.release();
  }
}

const onIteration = ({ iteration, stop }) => iteration === 5 && stop();
const stopped = solve(ownA, ownB, { ranks, ...(ranks.rank === parts - 1 && { onIteration }) });
const L = laplacian(60, 1);
report(ranks, {
  cases,
  counts,
  stopped: [stopped.reason, stopped.iterations],
  local: solve(ownA, ownB, { ranks, preconditioner: "ilut" }).preconditioner,
  eigenvalues: eigs(rowRange(L, unevenShare(L.rows, ranks)), { count: 2, ranks }).values,
});
