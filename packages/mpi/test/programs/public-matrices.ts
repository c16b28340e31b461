import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readMatrix } from "@orthoblock/io/node";
import { evenShare, world } from "@orthoblock/mpi";
import { solve } from "orthoblock";
import { report, rowRange } from "./support.js";

const ranks = world();
const folder = join(process.env.ORTHOBLOCK_DATA, "matrices");
const results = [];
for (const { file, gmres } of JSON.parse(readFileSync(join(folder, "index.json"), "utf8"))) {
  if (!gmres?.converged) continue;
  const A = await readMatrix(join(folder, file));
  const parts = A.field === "complex" ? 2 : 1;
  const data = new Float64Array(A.rows * parts);
  for (let i = 0; i < A.rows; i++) {
    for (let k = A.indptr[i] * parts; k < A.indptr[i + 1] * parts; k++)
      data[i * parts + (k % parts)] += A.data[k];
  }
  const b = { rows: A.rows, cols: 1, data, field: A.field };
  const share = evenShare(A.rows, ranks);
  const got = solve(rowRange(A, share), rowRange(b, share), { method: "gmres", ranks });
  const alone = solve(A, b, { method: "gmres" }).iterations;
  results.push({
    file,
    converged: got.converged,
    iterations: got.iterations,
    alone,
    reordered: gmres.reordered.iterations,
  });
}
report(ranks, results);
