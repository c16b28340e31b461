import { expect, it } from "vitest";
import { matrixMarket, useCommand } from "./command.js";

const command = useCommand();
const SOLVE = "solve gallery:convection-diffusion:size=6 --preconditioner";

it("takes prefixes and options in the preconditioner's name", () => {
  expect(command.json(`${SOLVE} rcm-ilut`).iterations).toBeGreaterThan(1);
  const exact = command.json(`${SOLVE} rcm-ilut:drop-tolerance=0,fill=Infinity --side split`);
  expect(exact).toMatchObject({ preconditioner: "rcm-ilut", iterations: 1 });
  expect(command.refusal(`${SOLVE} sor:omega=3`)).toContain("omega must be above 0 and below 2");
});

it("advises auto at a zero pivot, and says what auto chose", () => {
  command.write(
    "A.mtx",
    matrixMarket([
      [0, 2],
      [3, 1],
    ]),
  );
  expect(command.refusal("solve A.mtx --preconditioner ilu0")).toMatch(/row 1 .*auto/);
  expect(command.json("solve A.mtx --preconditioner auto").preconditioner).toMatch(
    /^matched-rcm-ilut/,
  );
});
