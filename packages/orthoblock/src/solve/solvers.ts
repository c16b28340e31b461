import { gmres, type Solver } from "@orthoblock/krylov";

const auto: Solver = {
  id: "auto",
  facts: { summary: "The default solver, which is gmres" },
  solve: gmres.solve,
};

export const solvers: readonly Solver[] = [auto, gmres];
