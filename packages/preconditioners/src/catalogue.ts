import type { Preconditioner } from "@orthoblock/core";
import { cholesky, lu } from "@orthoblock/direct";
import { amg } from "@orthoblock/multigrid";
import { auto } from "./auto/auto.js";
import { equilibrated, matched, reordered } from "./combinators.js";
import { blockJacobi } from "./domains/block-jacobi.js";
import { restrictedSchwarz } from "./domains/schwarz.js";
import { underlap } from "./domains/underlap.js";
import { columnEquilibration, rowColumnEquilibration } from "./equilibration.js";
import { bandedLu } from "./lu/banded.js";
import { ic0 } from "./lu/cholesky.js";
import { ilu0, ilu0Jacobi, ilu1, ilu2 } from "./lu/ilu.js";
import { ilut } from "./lu/ilut.js";
import { jacobi } from "./relaxation/jacobi.js";
import {
  gaussSeidel,
  jacobiSweeps,
  multicolourGaussSeidel,
  sor,
  ssor,
} from "./relaxation/sweeps.js";
import { sai0 } from "./sai.js";

/** Every preconditioner of this package that has an id. */
export const preconditioners: readonly Preconditioner[] = [
  auto,
  amg,
  ...[jacobi, jacobiSweeps, gaussSeidel, multicolourGaussSeidel, sor, ssor],
  ...[ilu0, ilu1, ilu2, ilu0Jacobi, ilut, ic0, bandedLu, sai0],
  ...[lu, cholesky],
  ...[blockJacobi, restrictedSchwarz, underlap],
  ...[rowColumnEquilibration, columnEquilibration],
  ...[reordered(ilu0), equilibrated(ilut), matched(ilut)],
];
