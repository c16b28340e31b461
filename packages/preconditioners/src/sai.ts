import { type CsrMatrix, InputError, type Preconditioner, papers } from "@orthoblock/core";
import { equilibration, scaled, transposed } from "@orthoblock/sparse";
import { definePreconditioner } from "./define.js";
import { entriesOf } from "./matrix/entries.js";
import { TinyLeastSquares } from "./matrix/least-squares.js";
import { RowBuilder } from "./matrix/row-builder.js";
import { loadProduct } from "./operators/load.js";
import { ZeroPivotError } from "./pivot.js";

const ID: string = "sai0";

/** A column is dense if it has this many times the mean number of entries. */
const DENSE: number = 10;
/** Dense columns may cost so many multiplications for each entry of A, and so many more. */
const MULTIPLICATIONS = { perEntry: 1000, base: 1e8 } as const;

/** A column of p entries has a least-squares problem of p unknowns, which costs p³ or more. */
function refuseDenseColumns({ rows: n, indptr, indices }: CsrMatrix): void {
  const lengthOf = (j: number): number => indptr[j + 1] - indptr[j];
  let [work, densest] = [0, 0];
  for (let j = 0; j < n; j++) {
    let height = lengthOf(j);
    for (let k = indptr[j]; k < indptr[j + 1]; k++) height = Math.max(height, lengthOf(indices[k]));
    if (height * n > DENSE * indices.length) work += height * lengthOf(j) ** 2;
    if (lengthOf(j) > lengthOf(densest)) densest = j;
  }
  if (work <= MULTIPLICATIONS.perEntry * indices.length + MULTIPLICATIONS.base) return;
  throw new InputError(
    `${ID} would take over ${work.toExponential(0)} multiplications, because column ` +
      `${densest + 1} (counting from 1) has ${lengthOf(densest)} entries; use ilu0 or jacobi`,
  );
}

/** Each column m of the result minimizes ‖eⱼ − Am‖₂ on the pattern of column j and the diagonal. */
function approximateInverse(A: CsrMatrix): CsrMatrix {
  const scaling = equilibration(A, { sides: "columns", norm: 2 });
  const byColumns = transposed(scaled(A, scaling));
  refuseDenseColumns(byColumns);
  const { rows: n, indptr, indices, data, field } = byColumns;
  const entries = entriesOf(field);
  const problem = new TinyLeastSquares(entries);
  const columns = new RowBuilder(n, field, indices.length);
  // The rows of A that column j's problem touches are numbered afresh, with row j first.
  const [localRow, numberedFor] = [new Int32Array(n), new Int32Array(n).fill(-1)];
  for (let j = 0; j < n; j++) {
    const pattern = [j];
    for (let k = indptr[j]; k < indptr[j + 1]; k++) if (indices[k] !== j) pattern.push(indices[k]);
    let rows = 1;
    localRow[j] = 0;
    numberedFor[j] = j;
    for (const column of pattern) {
      for (let k = indptr[column]; k < indptr[column + 1]; k++) {
        if (numberedFor[indices[k]] !== j) localRow[indices[k]] = rows++;
        numberedFor[indices[k]] = j;
      }
    }

    problem.reset(rows, pattern.length);
    for (let p = 0; p < pattern.length; p++) {
      for (let k = indptr[pattern[p]]; k < indptr[pattern[p] + 1]; k++) {
        entries.copy(problem.augmented, localRow[indices[k]] + p * rows, data, k);
      }
    }
    entries.set(problem.augmented, pattern.length * rows, 1);
    const m = problem.solve();
    if (m.every((part) => part === 0)) throw new ZeroPivotError(ID, j);
    for (let p = 0; p < pattern.length; p++) {
      columns.addFrom(pattern[p], m, p, scaling.colScale[pattern[p]]);
    }
    columns.endRow();
  }
  return transposed(columns.finish());
}

/**
 * SAI(0), which Boman and others only name: the M⁻¹ with the least ‖I − AM⁻¹‖_F on the pattern of A
 * and the diagonal. A column that comes out zero, as it can where aⱼⱼ = 0, counts as a zero pivot.
 */
export const sai0: Preconditioner = definePreconditioner(
  {
    id: ID,
    aliases: ["SAI(0)"],
    facts: {
      summary: "The sparse approximate inverse on the pattern of A",
      paper: papers.domainDecomposition,
    },
  },
  (space, A) => loadProduct(space, ID, approximateInverse(A)),
);
