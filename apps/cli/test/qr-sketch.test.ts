import { readMatrix } from "@orthoblock/io/node";
import { conditionNumber } from "@orthoblock/stability";
import { orthogonalityError } from "test-support";
import { expect, it } from "vitest";
import { useCommand } from "./command.js";

const command = useCommand();
const QR = "qr gallery:logscaled:rows=2000,cols=10,kappa=1e12";

it("measures ΘQ where only that is orthonormal, and gives κ(Q)", async () => {
  const results = command.json(
    `${QR} --muscle rcholqr-ro --sketch srht --sketch-size 200 --q Q.npy`,
  );
  expect(results).toMatchObject({ orthonormal: "sketch", sketchSize: 200 });
  expect(results.lossOfOrthogonality).toBeLessThan(1e-14);
  const Q = await readMatrix(command.path("Q.npy"));
  expect(orthogonalityError(Q)).toBeGreaterThan(0.1);
  expect(results.basisCondition).toBeCloseTo(conditionNumber(Q), 6);
});

it("measures Q itself after auto has sketched", () => {
  const results = command.json(QR);
  expect(results).toMatchObject({ method: "rcholqr+cholqr", orthonormal: "columns" });
  expect(results.lossOfOrthogonality).toBeLessThan(1e-14);
});

it("takes a first muscle, ε and δ", () => {
  const results = command.json(
    `${QR} --skeleton rbgs --first-muscle rgs --epsilon 0.5 --delta 0.01`,
  );
  expect(results).toMatchObject({ method: "rbgs∘tsqr-rcholqr (first rgs)", sketchSize: 816 });
});

it("warns of a sketch that is too small, and refuses one that cannot work", () => {
  const { status, stdout, stderr } = command.run(`${QR} --muscle rgs --sketch-size 10 --json`);
  expect(status).toBe(0);
  expect(stderr).toBe(`orthoblock: ${JSON.parse(stdout).warning}\n`);
  expect(stderr).toMatch(/too small or unlucky/);
  expect(command.refusal(`${QR} --muscle rgs --sketch-size 9`)).toMatch(/cannot embed 10 columns/);
});

it("lists the sketches", () => {
  expect(command.json("methods").sketches.map(({ id }) => id)).toEqual(
    expect.arrayContaining(["gaussian", "rademacher", "srht", "countsketch", "sparse-sign"]),
  );
});
