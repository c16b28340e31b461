import { describe, expect, it } from "vitest";
import { matrixMarket, useCommand } from "./command.js";

const command = useCommand();

describe("eigs", () => {
  it("gives a conjugate pair with its residuals, and writes complex vectors", () => {
    command.write(
      "A.mtx",
      matrixMarket([
        [1, -4, 0],
        [4, 1, 0],
        [0, 0, 2],
      ]),
    );
    const { values, residuals } = command.json("eigs A.mtx --count 2 --out V.mtx");
    expect(values.flat()).toEqual([1, 4, 1, -4].map((part) => expect.closeTo(part, 12)));
    expect(residuals).toEqual([expect.closeTo(0, 12), expect.closeTo(0, 12)]);
    expect(command.json("info V.mtx")).toMatchObject({ rows: 3, cols: 2, field: "complex" });
  });

  it("prints a table, on a sketched basis too", () => {
    const { stdout } = command.run("eigs gallery:outliers:size=300 --count 2 --sketch srht");
    expect(stdout).toMatch(/real +imaginary +residual\n *11 +0 .*\n *10 +0 /);
  });

  it("exits with 1 where it falls short, and with 2 on a bad option", () => {
    expect(command.json("eigs gallery:laplacian --max-iterations 20", 1).reason).toBe(
      "iteration-limit",
    );
    expect(command.refusal("eigs gallery:laplacian --which middle")).toMatch(/unknown which/);
  });
});
